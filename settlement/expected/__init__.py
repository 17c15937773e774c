"""The baseline and the band that a provider can expect, before an instruction is settled."""
