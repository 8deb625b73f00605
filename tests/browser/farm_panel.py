"""What a person does in the farm's side panel."""

from tests.browser.farm_map import FarmMap

_BUSY = "#farm[data-solving], #farm-steps[data-busy], #farm-steps[data-typing]"
_PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


class FarmPanel:
    """It uses the keyboard alone: whatever it presses or types in must be in view, and takes the focus first."""

    def __init__(self, visitor):
        self.page, self.input, self.map = visitor.page, visitor.input, FarmMap(visitor.page)
        self.settle()

    def settle(self):
        self.page.wait_for_function("(busy) => !document.querySelector(busy)", arg=_BUSY)

    @property
    def farm(self):
        self.settle()
        return self.map.farm

    @property
    def result(self):
        self.settle()
        return self.map.result

    def press(self, target):
        target.wait_for()
        target.press("Enter")
        self.settle()

    def step(self, name):
        if (button := self.page.locator(f"[data-step={name}]")).get_attribute("aria-expanded") == "false":
            self.press(button)

    def standing(self, name):
        return self.page.locator(f"[data-step={name}] span")

    def do(self, action):
        self.press(self.page.locator(f'[data-do="{action}"]:visible'))

    def reach(self, name):
        """An input, once its fold has been opened."""
        if (summary := self.page.locator(f'details:not([open]):has([id="{name}"]) > summary')).count():
            self.press(summary)
        self.input(name).wait_for()
        return self.input(name)

    def type(self, target, text, then="Tab"):
        (self.reach(target) if isinstance(target, str) else target).focus()
        self.page.keyboard.press("Control+A")
        self.page.keyboard.press("Delete")
        self.page.keyboard.insert_text(text)
        self.page.keyboard.press(then)
        self.settle()

    def choose(self, name, value):
        self.reach(name).select_option(value)
        self.settle()

    def pick(self, name, words):
        """The first match."""
        self.reach(name).fill(words)
        self.input(f"{name}:options").wait_for()
        self.input(name).press("Enter")
        self.input(f"{name}:options").wait_for(state="hidden")
        self.settle()

    def cells(self, table):
        return self.reach(table).locator("td input[type=text]")

    def paste(self, table, text):
        self.cells(table).first.evaluate(_PASTE, text)
        self.settle()

    def error(self, name):
        return self.input(f"{name}:error")
