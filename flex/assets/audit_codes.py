from flex.errors import gettext_noop

WORDING = {
    "asset.recorded": gettext_noop("The operator recorded the asset with CPE %(cpe)s"),
    "asset.registered": gettext_noop("Asset %(asset)s was registered"),
    "asset.imported": gettext_noop("%(count)s assets were registered together"),
    "asset.changed": gettext_noop("Asset %(asset)s was changed"),
    "asset.connected": gettext_noop("Asset %(asset)s was declared connected, with CPE %(cpe)s"),
    "asset.retired": gettext_noop("Asset %(asset)s was retired"),
    "asset.reinstated": gettext_noop("Asset %(asset)s was reinstated"),
    "claim.renewed": gettext_noop("The right to CPE %(cpe)s was claimed again"),
    "claim.confirmed": gettext_noop("Rights to CPEs confirmed from %(first)s: %(count)s"),
    "claim.refused": gettext_noop("Rights to CPEs refused: %(count)s. Reason: %(reason)s"),
    "claim.ended": gettext_noop("The right to CPE %(cpe)s ends on %(last)s. Reason: %(reason)s"),
    "evidence.sent": gettext_noop("%(name)s was sent for asset %(asset)s"),
    "evidence.accepted": gettext_noop("%(name)s was accepted for asset %(asset)s"),
    "evidence.refused": gettext_noop("%(name)s was refused for asset %(asset)s: %(reason)s"),
    "neighbour.imported": gettext_noop("Neighbour plants added: %(count)s"),
    "neighbour.corrected": gettext_noop("Neighbour plant %(cpe)s was corrected"),
    "neighbour.removed": gettext_noop("Neighbour plant %(cpe)s was removed"),
}
