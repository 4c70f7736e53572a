"""Drives headless Chromium through its debugging pipe, with no other dependency."""

import base64
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

KEY_CODES = {"End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}


class Browser:
    def __init__(self, profile: Path) -> None:
        program = shutil.which("chromium") or sys.exit("this test needs `chromium`")
        (commands, self.to_browser), (self.from_browser, replies) = os.pipe(), os.pipe()
        flags = ["--headless", "--remote-debugging-pipe", "--disable-gpu", "--no-first-run"]
        flags += ["--disable-quic", "--disable-sync"]
        flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={profile}"]
        # Chromium refuses to start as root with its sandbox.
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        # It reads commands from descriptor 3 and replies on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", program, *flags, "about:blank"],
            stdin=commands, stdout=replies, stderr=subprocess.DEVNULL,
        )
        os.close(commands)
        os.close(replies)
        self.unread = b""
        self.sent = 0
        self.session: dict[str, str] = {}
        self.events: list[dict[str, Any]] = []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in "Page", "Runtime":
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=1440, height=860, deviceScaleFactor=1, mobile=False)

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            self.unread += os.read(self.from_browser, 1 << 20) or sys.exit("Chromium has stopped")
        message, self.unread = self.unread.split(b"\0", 1)
        parsed: dict[str, Any] = json.loads(message)
        if parsed.get("method") == "Runtime.exceptionThrown":
            raise AssertionError(f"the page threw {parsed['params']['exceptionDetails']}")
        return parsed

    def call(self, method: str, **parameters: Any) -> Any:
        self.sent += 1
        message = {"id": self.sent, "method": method, "params": parameters, **self.session}
        os.write(self.to_browser, json.dumps(message).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.sent:
            self.events.append(reply)
        assert "result" in reply, reply
        return reply["result"]

    def open(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self.events.append(self.receive())
        self.settle()

    def value(self, expression: str) -> Any:
        result = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def settle(self) -> None:
        self.value("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")

    @staticmethod
    def visible(selector: str) -> str:
        return f"[...document.querySelectorAll({json.dumps(selector)})].filter((it) => it.checkVisibility())"

    def texts(self, selector: str) -> list[str]:
        found: list[str] = self.value(f"{self.visible(selector)}.map((it) => it.textContent)")
        return found

    def point(self, selector: str, text: str, click: bool = False) -> None:
        """Moves the mouse to the first visible match that holds this text."""
        found = f"{self.visible(selector)}.find((it) => it.textContent.includes({json.dumps(text)}))"
        box = self.value(f"{found}.getBoundingClientRect().toJSON()")
        place = {"x": box["x"] + min(box["width"] / 2, 40), "y": box["y"] + box["height"] / 2}
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **place)
        for event in ["mousePressed", "mouseReleased"] if click else []:
            self.call("Input.dispatchMouseEvent", type=event, button="left", clickCount=1, **place)
        self.settle()

    def press(self, *keys: str) -> None:
        for key in keys:
            for event in "rawKeyDown", "keyUp":
                self.call("Input.dispatchKeyEvent", type=event, key=key, windowsVirtualKeyCode=KEY_CODES.get(key, 0))
        self.settle()

    def screenshot(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    def close(self) -> None:
        # It quits when its pipe closes.
        os.close(self.to_browser)
        self.process.wait(timeout=30)
