"""Runs cells in a kernel with Jupyter's own client: python drive.py KERNEL JOB.json RESULTS.json"""

import json
import os
import signal
import sys
import time

from jupyter_client.manager import start_new_kernel

TIMEOUT = 100


def interrupt(manager, cell):
    if cell.get("signal"):
        os.kill(manager.provisioner.pid, signal.SIGINT)
    else:
        manager.interrupt_kernel()


def collect(manager, client, cell, request):
    """The reply to a request, and what the kernel published for it."""
    messages = []
    trigger = cell.get("interruptOn")
    while True:
        message = client.get_iopub_msg(timeout=TIMEOUT)
        kind, content = message["msg_type"], message["content"]
        if message["parent_header"].get("msg_id") != request:
            continue
        if kind == "status" and content["execution_state"] == "idle":
            break
        if kind not in ("status", "execute_input"):
            messages.append({"type": kind, **content})
            if trigger and trigger in json.dumps(content, ensure_ascii=False):
                trigger = None
                interrupt(manager, cell)
    while True:
        reply = client.get_shell_msg(timeout=TIMEOUT)
        if reply["parent_header"]["msg_id"] == request:
            # Stock tslab aborts every request that comes within 200 ms of a failure.
            if reply["content"]["status"] != "ok":
                time.sleep(0.3)
            return {"status": reply["content"]["status"], "messages": messages}


def main(kernel, job_path, results_path):
    with open(job_path, encoding="utf-8") as file:
        job = json.load(file)
    manager, client = start_new_kernel(kernel_name=kernel, startup_timeout=TIMEOUT)
    try:
        # Unless they are queued, each cell is sent when the one before has ended, and so cancels nothing.
        requests = (client.execute(cell["source"], stop_on_error=job["queued"]) for cell in job["cells"])
        if job["queued"]:
            requests = list(requests)
        results = [collect(manager, client, cell, request) for cell, request in zip(job["cells"], requests)]
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
    with open(results_path, "w", encoding="utf-8") as file:
        json.dump(results, file)


main(*sys.argv[1:])
