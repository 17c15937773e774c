from collections.abc import Collection
from typing import Any

from django import forms
from django.utils.functional import lazy

from flex.errors import Message, Refusal, gettext_noop
from flex.uploads import rules
from flex.uploads.operations import check_upload
from flex.web.formats import worded

_worded_later = lazy(worded, str)


class DocumentField(forms.FileField):
    """A file of one of `kinds`: "pdf", "png" or "jpeg"."""

    def __init__(
        self,
        *,
        kinds: Collection[str] = ("pdf",),
        megabytes: int = rules.MAX_MEGABYTES,
        **options: Any,
    ) -> None:
        self.kinds, self.megabytes = kinds, megabytes
        limits = {"kinds": rules.labels_of(kinds), "limit": megabytes}
        hint = Message(gettext_noop("%(kinds)s, up to %(limit)s MB."), limits)
        options.setdefault("help_text", _worded_later(hint))
        super().__init__(allow_empty_file=True, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {
            "accept": ",".join(end for kind in self.kinds for end in rules.KINDS[kind].suffixes),
            "data-max-bytes": self.megabytes * 1_000_000,
            "data-too-large": _worded_later(rules.too_large(self.megabytes).message),
        }

    def to_python(self, data: Any) -> Any:
        upload = super().to_python(data)
        if upload is not None:
            try:
                check_upload(upload, self.kinds, self.megabytes)
            except Refusal as refusal:
                raise forms.ValidationError(worded(refusal)) from refusal
        return upload
