"""Using an interactive page in a browser, as a reader would."""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from cytolayout.drawing.page import page_html

POINTS_OF_LABEL = """([number, label]) => {
    const { scene, stage, viewport } = cytolayout.plots[number], { left, top } = stage.getBoundingClientRect();
    return [...scene.marks.nodes].flatMap((node, mark) => {
        const [x, y] = viewport.toScreen(scene.marks.xy[2 * mark], scene.marks.xy[2 * mark + 1]);
        return scene.network.labels[node] === label ? [[left + x, top + y]] : [];
    });
}"""


def settle(page):
    page.wait_for_function("() => window.cytolayout && !document.querySelector('[aria-busy=true]')")


def show(page, *layouts, **options):
    Path("page.html").write_text(page_html(layouts, **options), "utf-8")
    page.goto(Path("page.html").resolve().as_uri())
    settle(page)


def points(page, label, plot=0):
    return page.evaluate(POINTS_OF_LABEL, [plot, label])


def find(page, label):
    page.locator("#search").fill(label)
    page.locator("#search").press("Enter")
    settle(page)


def of_plot(page, expression):
    return page.evaluate(f"() => cytolayout.plots[0].{expression}")


def picture(page):
    settle(page)
    return np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))


def ink_at(pixels, point):
    """How far from white the darkest pixel near a point is."""
    x, y = map(round, point)
    return 255 - int(pixels[y - 2 : y + 3, x - 2 : x + 3].min())


def facts(holder):
    return dict(zip(holder.locator("dt").all_inner_texts(), holder.locator("dd").all_inner_texts(), strict=True))


def neighbours(page):
    return page.locator("#details .names button").all_text_contents()
