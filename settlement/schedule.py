from datetime import time

from flex.jobs.schedule import Daily

SCHEDULE = [Daily("settlement.runs.jobs.daily_settlement", at=time(3), at_start=True)]
