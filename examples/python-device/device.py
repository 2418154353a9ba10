"""A device in Python: submits three tasks and prints what becomes of them.

Generate the stubs, then run it, from the repository's root:

    pip install grpcio grpcio-tools
    python3 -m grpc_tools.protoc -I protos --python_out=examples/python-device \\
        --grpc_python_out=examples/python-device protos/fairts/v1/device.proto
    python3 examples/python-device/device.py 127.0.0.1:7420

It uses one stream and does not resume. docs/devices.md says what a client sends after a lost connection.
"""
import os
import queue
import sys
import uuid

import grpc
from google.protobuf.duration_pb2 import Duration

from fairts.v1 import device_pb2 as v1
from fairts.v1.device_pb2_grpc import DeviceServiceStub


def submit(task_id, cpu):
    return v1.TaskCommand(id=task_id, submit=v1.Submit(length=Duration(nanos=300_000_000), demand={"cpu": cpu}, max_multiple=1))


def run(address):
    commands = [submit("frame-1", "1"), submit("frame-2", "500m"), submit("too-big", "1M")]
    open_tasks = {command.id for command in commands}

    # A task is named by its device and its id, so a new device name makes these new tasks.
    requests = queue.SimpleQueue()
    requests.put(v1.ConnectRequest(hello=v1.Hello(device=f"python-{uuid.uuid4().hex[:8]}"), commands=commands))
    headers = [("authorization", f"Bearer {token}")] if (token := os.environ.get("FAIRTS_TOKEN")) else []

    with grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)]) as channel:
        for response in DeviceServiceStub(channel).Connect(iter(requests.get, None), metadata=headers):
            for update in response.updates:
                kind = update.WhichOneof("update")
                if kind == "accepted":
                    print(f"{update.id}: accepted")
                elif kind == "started":
                    print(f"{update.id}: started with {update.started.granted['cpu']} cpu")
                elif kind == "refused":
                    print(f"{update.id}: refused {update.refused.reason}")
                    open_tasks.discard(update.id)
                elif kind == "ended":
                    outcome = v1.Outcome.Name(update.ended.outcome).removeprefix("OUTCOME_").lower()
                    print(f"{update.id}: {outcome} {update.ended.reason}".rstrip())
                    requests.put(v1.ConnectRequest(commands=[v1.TaskCommand(id=update.id, acknowledge=v1.Acknowledge())]))
                    open_tasks.discard(update.id)
            if not open_tasks:
                requests.put(None)  # Closes this side; the site then ends the stream.


if __name__ == "__main__":
    try:
        run(sys.argv[1].removeprefix("http://") if len(sys.argv) > 1 else "127.0.0.1:7420")
    except grpc.RpcError as failure:
        sys.exit(f"error: {failure.details()}")
