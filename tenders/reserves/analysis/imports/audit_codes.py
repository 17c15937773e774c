from flex.errors import gettext_noop

WORDING = {
    "analysis_file.stored": gettext_noop("%(name)s was stored for analysis (rows: %(rows)s)"),
    "analysis_file.published": gettext_noop("%(name)s was published to all providers"),
    "analysis_file.removed": gettext_noop("%(name)s was removed from the analyser"),
}
