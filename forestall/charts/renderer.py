"""A script that turns the Vega-Lite files in its working folder into images.

It runs as a process of its own, since the renderer's JavaScript engine aborts its process when it
cannot reserve memory. It imports nothing of Forestall's, and so starts quickly.
"""

import sys
from pathlib import Path

if __name__ == "__main__":
    import vl_convert

    suffix = sys.argv[1]
    for path in sorted(Path().glob("*.json")):
        specification = path.read_text(encoding="utf-8")
        try:
            if suffix == ".png":
                image = vl_convert.vegalite_to_png(specification, scale=2, allowed_base_urls=[])
            else:
                image = vl_convert.vegalite_to_pdf(specification, allowed_base_urls=[])
        except ValueError:
            continue  # The other charts may still be drawn.
        # An image gets its name only once it is whole.
        Path("partial").write_bytes(image)
        Path("partial").replace(path.with_suffix(suffix))
