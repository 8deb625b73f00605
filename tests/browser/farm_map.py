"""What a person does on the farm's map. Positions are in the farm's coordinates."""

_STORE, _VIEW = "import('/static/js/farm/store.js')", "import('/static/js/farm/map/view.js')"


class FarmMap:
    def __init__(self, page):
        self.page, self.hint = page, page.locator("#map-hint")
        page.locator("#map-hint:not(:empty)").wait_for()
        self.settle()

    def _of_store(self, body, argument=None):
        return self.page.evaluate(f"async (given) => {{ const store = await {_STORE}; return {body}; }}", argument)

    @property
    def farm(self):
        return self._of_store("store.farm()")

    @property
    def result(self):
        """Once the server has answered the last edit."""
        self.settle()
        return self._of_store("store.state.answer.result")

    @property
    def selected(self):
        return self._of_store("store.state.selected")

    def load(self, farm):
        self._of_store("store.load(given)", farm)
        self.settle()

    def settle(self):
        """Until no request is out, and the map is drawn."""
        self.page.locator("#farm:not([data-solving])").wait_for()
        self.page.evaluate(f"async () => (await {_VIEW}).map.renderSync()")

    def pixel(self, position):
        """In the window, into which the map is first scrolled."""
        script = f"""async (position) => {{
            const {{ map, toPixel }} = await {_VIEW};
            while (map.getView().getAnimating()) await new Promise(requestAnimationFrame);
            map.getViewport().scrollIntoView({{ block: "nearest" }});
            map.updateSize();
            map.renderSync();
            const [box, [x, y]] = [map.getViewport().getBoundingClientRect(), toPixel(position)];
            return [box.left + x, box.top + y];
        }}"""
        return self.page.evaluate(script, list(position))

    def colour(self, position):
        """Red, green, blue and opacity of the emitters' layer."""
        self.settle()
        script = f"""async (position) => {{
            const [{{ toPixel }}, {{ layer }}] = [await {_VIEW}, await import('/static/js/farm/map/emitters.js')];
            return [...layer.getData(toPixel(position))];
        }}"""
        return self.page.evaluate(script, list(position))

    def use(self, tool):
        self.page.locator(f"#farm-map .tools [data-map-tool={tool}]").click()

    def press(self, button):
        """Such as undo, remove or fit."""
        self.page.locator(f"#farm-map [data-act={button}]").click()

    def click(self, position):
        self.page.mouse.click(*self.pixel(position))

    def draw(self, tool, *positions):
        """A field, hole, keep_out, manifold or main. It ends with the tool that selects in hand."""
        self.use(tool)
        for position in positions:
            self.click(position)
        self.page.keyboard.press("Enter")
        self.use("select")
        self.settle()

    def drag(self, start, end, *, release=True):
        self.page.mouse.move(*self.pixel(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(end), steps=3)
        if release:
            self.page.mouse.up()
        self.settle()
