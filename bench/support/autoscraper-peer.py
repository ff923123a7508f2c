"""Reads jobs as JSON on standard input, and prints what AutoScraper takes from each page."""
import json
import sys

from autoscraper import AutoScraper


def read(path):
    with open(path, encoding="utf-8", errors="replace") as file:
        return file.read()


def run(job):
    scraper = AutoScraper()
    scraper.build(html=read(job["lesson"]), wanted_dict={name: [value] for name, value in job["examples"].items()})
    rows = []
    for path in job["pages"]:
        soup = scraper._get_soup(html=read(path))
        exact = scraper.get_result_exact(soup=soup, group_by_alias=True)
        similar = scraper.get_result_similar(soup=soup, group_by_alias=True)
        rows.append({name: (exact.get(name) or similar.get(name) or [None])[0] for name in job["examples"]})
    return rows


print(json.dumps([run(job) for job in json.load(sys.stdin)]))
