from flex.errors import gettext_noop

WORDING = {
    "contract.recorded": gettext_noop("Contract %(unit)s was recorded"),
    "contract.technical_check_passed": gettext_noop("%(unit)s passed the technical check"),
    "contract.technical_check_failed": gettext_noop("%(unit)s failed the technical check"),
    "contract.economic_check_passed": gettext_noop("%(unit)s passed the economic check"),
    "contract.economic_check_failed": gettext_noop("%(unit)s failed the economic check"),
    "contract.legal_check_passed": gettext_noop("%(unit)s passed the legal check"),
    "contract.legal_check_failed": gettext_noop("%(unit)s failed the legal check"),
    "contract.drafted": gettext_noop("Draft %(number)s of the contract for %(unit)s"),
    "contract.question_asked": gettext_noop("A question on the draft for %(unit)s"),
    "contract.question_answered": gettext_noop("A question on the draft for %(unit)s was answered"),
    "contract.copy_uploaded": gettext_noop("The signed contract for %(unit)s has arrived"),
    "contract.copy_refused": gettext_noop("The signed copy for %(unit)s was refused"),
    "contract.in_force": gettext_noop("The contract for %(unit)s is in force"),
    "contract.legal": gettext_noop("The contract for %(unit)s will not be concluded"),
    "contract.removed": gettext_noop("%(unit)s was removed after failing its tests"),
    "contract.revoked": gettext_noop("The award of %(unit)s was revoked"),
    "contract.provider_withdrew": gettext_noop("The provider withdrew from contract %(unit)s"),
    "contract.operator_withdrew": gettext_noop("The operator withdrew from contract %(unit)s"),
}
