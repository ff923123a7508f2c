"""Reads jobs as JSON on standard input, and prints what the tool named as the argument takes from each page."""
import functools
import json
import sys

from autoscraper import AutoScraper
from scrapling.parser import Selector


def read(path):
    with open(path, encoding="utf-8", errors="replace") as file:
        return file.read()


@functools.cache
def soup_of(path):
    return AutoScraper._get_soup(html=read(path))


def autoscraper(job):
    scraper = AutoScraper()
    scraper.build(html=read(job["lesson"]), wanted_dict={name: [value] for name, value in job["examples"].items()})
    rows = []
    for path in job["pages"]:
        soup = soup_of(path)
        exact = scraper.get_result_exact(soup=soup, group_by_alias=True)
        similar = scraper.get_result_similar(soup=soup, group_by_alias=True)
        rows.append({name: (exact.get(name) or similar.get(name) or [None])[0] for name in job["examples"]})
    return rows


def scrapling(job):
    """Finds each value by its text, whole or else in part, and uses the selector generated for its element."""
    lesson = Selector(read(job["lesson"]).encode()).css("body")[0]
    selectors = {}
    for name, value in job["examples"].items():
        found = lesson.find_by_text(value, first_match=False) or lesson.find_by_text(value, first_match=False, partial=True)
        if found:
            selectors[name] = found[0].generate_css_selector
    pages = (Selector(read(path).encode()) for path in job["pages"])
    return [
        {name: str(found[0].get_all_text(separator="")) for name, selector in selectors.items() if (found := page.css(selector))}
        for page in pages
    ]


run = {"autoscraper": autoscraper, "scrapling": scrapling}[sys.argv[1]]
print(json.dumps([run(job) for job in json.load(sys.stdin)]))
