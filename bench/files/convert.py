# As convert.js, for MarkItDown.
import json
import sys

from markitdown import MarkItDown

converter = MarkItDown()


def convert(path):
    try:
        return converter.convert_local(path).markdown
    except Exception:
        return ""


with open(sys.argv[2]) as cases, open(sys.argv[3], "w") as output:
    json.dump([convert(path) for path in json.load(cases)], output)
