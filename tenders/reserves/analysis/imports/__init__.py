"""The files that the analyser reads: their layouts, previews and publication."""
