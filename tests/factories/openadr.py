def ack(instruction, *answers, **changes):
    """Return a report with one ACK payload for each list of values, by default one `[True]`."""
    payloads = [{"type": "ACK", "values": values} for values in answers or [[True]]]
    resource = {
        "resourceName": instruction.contract.code,
        "intervals": [{"id": 0, "payloads": payloads}],
    }
    return {
        "programID": str(instruction.contract_id),
        "eventID": str(instruction.pk),
        "clientName": "ven-1",
        "resources": [resource],
    } | changes
