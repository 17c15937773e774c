"""What the analyser draws. These modules import pandas, so views load them when needed."""
