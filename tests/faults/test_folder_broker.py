from concurrent.futures import ThreadPoolExecutor

from kombu import Connection

from config.folder_broker import Transport


def connect(folder):
    return Connection(transport=Transport, transport_options={"folder": str(folder)})


def send(folder, numbers):
    with connect(folder) as broker:
        for number in numbers:
            broker.Producer().publish(number, routing_key="lane")


def take_all(folder):
    with connect(folder) as broker:
        messages = iter(lambda: broker.default_channel.basic_get("lane", no_ack=True), None)
        return [message.payload for message in messages]


def test_each_message_goes_to_one_of_several_readers(tmp_path):
    send(tmp_path, range(100))
    with ThreadPoolExecutor(4) as readers:
        shares = list(readers.map(take_all, [tmp_path] * 4))
    assert sorted(number for share in shares for number in share) == list(range(100))


def test_a_message_emptied_by_a_power_cut_is_dropped(tmp_path):
    send(tmp_path, [1, 2])
    min(tmp_path.iterdir()).write_bytes(b"")
    assert (take_all(tmp_path), list(tmp_path.iterdir())) == ([2], [])
