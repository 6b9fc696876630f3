"""The pages that are written from the code, by their paths under docs/."""

from clause_page import clause_page
from column_page import column_page
from command_page import command_page
from job_page import job_page
from python_page import python_page
from rule_set_page import rule_set_page

PAGES = {
    "method/clauses.md": clause_page,
    "reference/columns.md": column_page,
    "reference/commands.md": command_page,
    "reference/job-keys.md": job_page,
    "reference/python.md": python_page,
    "reference/rule-sets.md": rule_set_page,
}
