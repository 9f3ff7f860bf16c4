# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture that the demo sends: a radio mast in the hills at dusk."""

import numpy as np

WIDTH, HEIGHT = 480, 320


def draw_picture() -> np.ndarray:
    """Rows of RGB bytes."""
    x, y = np.meshgrid(np.arange(WIDTH), np.arange(HEIGHT))
    dusk = np.array([(24, 32, 84), (150, 78, 128), (255, 178, 98)])
    image = np.stack([np.interp(y, (0, 120, 215), channel) for channel in dusk.T], axis=-1)

    def paint(depth: np.ndarray, colour: tuple[int, int, int], opacity: float = 1) -> None:
        """`depth` is how many pixels a point lies inside the shape, which smooths the edge."""
        cover = opacity * np.clip(depth + 0.5, 0, 1)[..., np.newaxis]
        image[:] = image * (1 - cover) + cover * colour

    paint(34 - np.hypot(x - 350, y - 178), (255, 236, 178))
    for radius in range(22, 150, 22):
        paint(1.2 - abs(np.hypot(x - 130, y - 96) - radius), (255, 255, 255), 0.8 - radius / 190)
    for ridge, (level, colour) in enumerate([(200, (142, 84, 120)), (228, (88, 58, 104)),
                                             (258, (48, 40, 80)), (292, (22, 24, 50))]):
        outline = sum(14 / wave * np.sin(x * wave / 62 + 2.3 * ridge * wave + 1)
                      for wave in (1, 2.3, 5.1))
        paint(y - level - outline, colour)

    spread, across = (y - 96) / 9, abs(x - 130)
    zigzag = spread * abs((y - 96) % 24 / 12 - 1)
    struts = np.maximum(1.3 - abs(across - spread), 0.9 - abs(across - zigzag))
    paint(np.minimum(struts, y - 96), (22, 24, 50))
    paint(4 - np.hypot(x - 130, y - 96), (255, 90, 80))
    return image.round().astype(np.uint8)
