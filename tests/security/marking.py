"""Putting markup into every text that the product will take it in.

The places come from the documents' models and the API's schema, so a new field is found too.
"""

from contextlib import suppress
from copy import deepcopy

from guardband.documents import Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from guardband.kinds import engine_of
from lab.study_kinds import KINDS
from tests.security.trees import places, put, with_value

# A formula, another after a separator, both quotes, an attribute, a tag, an entity and two formats.
MARK = "=1;=2\"' x-z><x-y>&copy;%s{0}"


def text_places(schema, node, root, *path):
    """Where the JSON schema allows free text in the node, whether or not there is any yet."""
    if reference := schema.get("$ref"):
        schema = root
        for step in reference.split("/")[1:]:
            schema = schema[step]
    for option in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
        yield from text_places(option, node, root, *path)
    if schema.get("type") == "string" and isinstance(node, str | None):
        if not {"enum", "const", "format", "writeOnly"} & set(schema):
            yield path
    elif isinstance(node, dict):
        for key, inner in schema.get("properties", {}).items():
            yield from text_places(inner, node.get(key), root, *path, key)
    elif isinstance(node, list) and "items" in schema:
        for index, item in enumerate(node):
            yield from text_places(schema["items"], item, root, *path, index)


def field_of(path):
    return tuple(step for step in path if isinstance(step, str))


def marked(tree, paths, accepts):
    """Marks each field that is accepted, in all its rows: all at once, or else by halves."""
    paths = list(paths)
    if (whole := _marked_at(tree, paths)) == tree or accepts(whole):
        return whole
    fields = list(dict.fromkeys(map(field_of, paths)))
    if len(fields) == 1:
        trials = (_renamed(tree, paths), _marked_at(tree, paths[:1]))
        return next((it for it in trials if it not in (whole, tree) and accepts(it)), tree)
    for half in (fields[: len(fields) // 2], fields[len(fields) // 2 :]):
        tree = marked(tree, [it for it in paths if field_of(it) in half], accepts)
    return tree


def _marked_at(tree, paths):
    texts, tree = dict(places(tree)), deepcopy(tree)
    for path in paths:
        if MARK not in (text := texts.get(path) or ""):
            put(tree, path, MARK + text)
    return tree


def _renamed(tree, paths):
    """With every other use of the same texts, since one part may name another."""
    texts = dict(places(tree))
    names = [texts[path] for path in paths if texts.get(path)]
    uses = [path for path, it in texts.items() if it in names and path[-1] != "substance"]
    return _marked_at(tree, [*paths, *uses])


def document_places(document):
    schema = engine_of(document["kind"]).DOCUMENT.model_json_schema()
    return list(text_places(schema, document, schema))


def marked_document(document, spared=()):
    if document["kind"].startswith("gas") and "name" not in spared:
        document = _with_free_names(document)
    paths = [it for it in document_places(document) if field_of(it)[-1] not in spared]
    return marked(document, paths, _evaluates)


def _with_free_names(document):
    """A gas's component can have any name, once it is said what substance it counts as."""
    for path, part in list(places(document)):
        if len(path) == 2 and path[0].endswith("components"):
            document = with_value(document, path, {"substance": part["name"]} | part)
    return document


def _evaluates(document):
    with suppress(DocumentError):
        prepare(document).result(Run(simulate=False))
        return KINDS[document["kind"]].sheet_of(document)
    return False


def varied_examples(kind):
    """Few of the kind's examples, that between them have every field that any has."""
    fields = {it.name: set(map(field_of, document_places(it.document))) for it in kind.examples}
    while (best := max(kind.examples, key=lambda it: len(fields[it.name]))) and fields[best.name]:
        yield best.document
        taken = fields[best.name]
        fields = {name: found - taken for name, found in fields.items()}
