"""The duplicate method in plain loops, straight from its formulas, to check the engine against."""

from math import sqrt
from statistics import fmean, median, variance


def classical(rows):
    results = [[x for sample in row for x in sample] for row in rows]
    everything = [x for row in results for x in row]
    i, s, n = len(rows), sum(map(len, rows)), len(everything)
    mean = fmean(everything)
    ss_t = ss_s = ss_a = q = squares = 0
    for row, own in zip(rows, results, strict=True):
        ss_t += len(own) * (fmean(own) - mean) ** 2
        for sample in row:
            ss_s += len(sample) * (fmean(sample) - fmean(own)) ** 2
            ss_a += sum((x - fmean(sample)) ** 2 for x in sample)
            q += len(sample) ** 2 / len(own)
            squares += len(sample) ** 2
    k1, k2 = (n - q) / (s - i), (q - squares / n) / (i - 1)
    k3 = (n - sum(len(own) ** 2 for own in results) / n) / (i - 1)
    va = ss_a / (n - s)
    vs = (ss_s / (s - i) - va) / k1
    return mean, [va, vs, (ss_t / (i - 1) - va - k2 * vs) / k3]


def huber(groups):
    dof = sum(len(group) - 1 for group in groups)
    centres = [median(group) for group in groups]
    s = sqrt(sum((x - fmean(group)) ** 2 for group in groups for x in group) / dof)
    for _ in range(10_000):
        squares, moved = 0, 0
        for index, group in enumerate(groups):
            centre, reach = centres[index], 1.5 * s * sqrt(1 - 1 / len(group))
            clipped = [min(max(x, centre - reach), centre + reach) for x in group]
            centres[index] = fmean(clipped)
            squares += sum((x - centres[index]) ** 2 for x in clipped)
            moved = max(moved, abs(centres[index] - centre))
        previous, s = s, sqrt(squares / (0.7785 * dof))
        if max(moved, abs(s - previous)) <= 1e-10 * s:
            break
    return centres, s * s


def robust(rows):
    centres, v1 = huber([sample for row in rows for sample in row])
    remaining = iter(centres)
    centres, v2 = huber([[next(remaining) for _ in row] for row in rows])
    (mean,), v3 = huber([centres])
    return mean, components(rows, v1, v2, v3)


def ranges(rows, relative=False):
    sample_centres = [[fmean(sample) for sample in row] for row in rows]
    centres = [fmean(row) for row in sample_centres]
    mean = fmean(centres)

    def level(groups):
        pairs = [group for group in groups if len(group) == 2]
        sizes = [abs(a - b) * (mean / fmean([a, b]) if relative else 1) for a, b in pairs]
        return (fmean(sizes) / 1.128) ** 2

    v1 = level([sample for row in rows for sample in row])
    return mean, components(rows, v1, level(sample_centres), variance(centres))


def components(rows, v1, v2, v3):
    inverse = [(len(row), sum(1 / len(sample) for sample in row)) for row in rows]
    h = sum((1 - 1 / j) * total for j, total in inverse) / sum(j - 1 for j, _ in inverse)
    a = fmean(1 / j for j, _ in inverse)
    b = fmean(total / j**2 for j, total in inverse)
    vs = v2 - h * v1
    return [v1, vs, v3 - a * vs - b * v1]
