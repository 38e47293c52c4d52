"""Looking into JSON, and changing it."""

from copy import deepcopy


def places(node, *path):
    """The path of everything inside, with its value."""
    if isinstance(node, dict | list):
        for step, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield (*path, step), value
            yield from places(value, *path, step)


def put(node, path, value):
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = value


def with_value(tree, path, value):
    put(tree := deepcopy(tree), path, value)
    return tree
