"""Pack pixels as a PNG quickly.

Pillow tries every PNG filter on every row, which takes half of a slider's step. A chart's flat
colours pack as small with no filter at all.
"""

import struct
import zlib

import numpy as np
from PIL import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_DEPTH, _RGB = 8, 2


def png_of(image: Image.Image) -> bytes:
    """Return an RGB image as a PNG file's bytes."""
    rows = np.zeros((image.height, 1 + 3 * image.width), np.uint8)  # a first byte of 0: no filter
    rows[:, 1:] = np.asarray(image).reshape(image.height, -1)
    header = struct.pack(">IIBB3x", *image.size, _DEPTH, _RGB)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND")
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
