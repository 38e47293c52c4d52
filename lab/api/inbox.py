from typing import Any

from rest_framework import serializers


class InboxEntrySerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    url = serializers.CharField(help_text="The record's page.")
    detail = serializers.CharField()
    since = serializers.DateTimeField()


class InboxSectionSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    urgency = serializers.IntegerField(
        help_text="0 is broken, 1 blocks others, 2 came back, 3 is unfinished."
    )
    entries = InboxEntrySerializer(many=True)


class InboxSerializer(serializers.Serializer[Any]):
    sections = InboxSectionSerializer(many=True)
