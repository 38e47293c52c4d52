"""What someone who owns the database can do behind the product's back."""

from django.db import connection

from lab.protection import triggers


def tamper(sql, *values):
    with triggers.lifted(), connection.cursor() as cursor:
        cursor.execute(sql, values)
