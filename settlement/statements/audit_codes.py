from flex.errors import gettext_noop

WORDING = {
    "month.prepared": gettext_noop("The statements for %(month)s were prepared (%(count)s)"),
    "month.approved": gettext_noop("The statements for %(month)s were issued (%(count)s)"),
    "month.discarded": gettext_noop("The draft statements for %(month)s were discarded"),
    "statement.invoiced": gettext_noop("The invoice for %(number)s was recorded as %(invoice)s"),
    "statement.paid": gettext_noop("The payment date of %(number)s was recorded as %(day)s"),
}
