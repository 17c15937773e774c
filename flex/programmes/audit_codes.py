from flex.errors import gettext_noop

WORDING = {"programme.stored": gettext_noop("A programme for %(cpe)s was stored")}
