"""What the database refuses, as SQL conditions that SQLite and PostgreSQL both read."""

from dataclasses import dataclass

from django.db import models

PREFIX = "guardband_"
ALWAYS = "1 = 1"


@dataclass(frozen=True)
class Rule:
    """Keeps a model's rows from being changed or deleted. `{row}` in a condition is the row.

    Columns come from the model, so one that is added later is kept too, unless `only` names some.
    """

    model: str
    refusal: str
    # The rows that are kept.
    when: str = ALWAYS
    # The fields that are kept, if not all.
    only: tuple[str, ...] = ()
    # Fields that may still be written, as long as `open_while` holds.
    open_fields: tuple[str, ...] = ()
    open_while: str = ALWAYS
    # A further change to refuse, in terms of OLD and NEW.
    never: str = ""


RULES: list[Rule] = []


def protect(rule: Rule) -> None:
    """For an app's `protected` module, which is found at start."""
    RULES.append(rule)


@dataclass(frozen=True)
class Trigger:
    """`definition` is what the database's catalogue says of it while it is in force."""

    name: str
    definition: str
    statements: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """A rule, with its model as the migrations have left it."""

    rule: Rule
    model: type[models.Model]

    @property
    def name(self) -> str:
        return self.model._meta.db_table

    @property
    def refusal(self) -> str:
        return "'{}'".format(self.rule.refusal.replace("'", "''"))

    def trigger_name(self, event: str) -> str:
        return f"{PREFIX}{self.name}_{event}"

    def keeps(self, row: str) -> str:
        return f"({self.rule.when.format(row=row)})"

    def forbidden_update(self, differs: str) -> str:
        """`differs` is the database's operator for "not the same", which must count NULL too."""
        rule, fields = self.rule, self.model._meta.concrete_fields
        if not (rule.only or rule.open_fields):
            return self.keeps("OLD")
        kept = [it for it in fields if it.name in rule.only or not rule.only]
        columns = sorted(str(it.column) for it in kept if it.name not in rule.open_fields)
        cases = [f'NEW."{column}" {differs} OLD."{column}"' for column in columns]
        cases.append(f"NOT ({rule.open_while.format(row='OLD')})")
        if rule.never:
            cases.append(f"({rule.never})")
        return f"{self.keeps('OLD')} AND ({' OR '.join(cases)})"

    def unique_columns(self) -> list[list[str]]:
        meta = self.model._meta
        groups = [
            *([field.name] for field in meta.concrete_fields if field.unique),
            *meta.unique_together,
            *(it.fields for it in meta.constraints if isinstance(it, models.UniqueConstraint)),
        ]
        column = {field.name: str(field.column) for field in meta.concrete_fields}
        return sorted([column[name] for name in group] for group in groups if group)
