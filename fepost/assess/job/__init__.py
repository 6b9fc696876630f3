"""The job file: reading it, and resolving it against a model."""

from fepost.assess.job.planning import plan_check
from fepost.assess.job.reading import Job, load_job

__all__ = ["Job", "load_job", "plan_check"]
