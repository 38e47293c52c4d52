"""Another program's names, as symbols that an equation here can hold."""

from collections import Counter

from budgets.engine.budget.symbols import continues_name, normalised, starts_name

LONGEST = 100


class Symbols:
    """Hands out each symbol once. `pi` is never given, since equations need the constant."""

    def __init__(self) -> None:
        self.taken = {"pi"}
        self.repeats: Counter[str] = Counter()

    def new(self, name: str) -> str:
        plain = "".join(it if continues_name(it) else "_" for it in normalised(name)[:LONGEST])
        plain = normalised(plain if plain and starts_name(plain[0]) else f"x{plain}")
        symbol = plain
        while symbol in self.taken:
            self.repeats[plain] += 1
            symbol = f"{plain}_{self.repeats[plain] + 1}"
        self.taken.add(symbol)
        return symbol
