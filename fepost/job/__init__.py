"""The job file: reading it, and resolving it against a model."""

from fepost.job.planning import plan_check
from fepost.job.reading import Job, load_job

__all__ = ["Job", "load_job", "plan_check"]
