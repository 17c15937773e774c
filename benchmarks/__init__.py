"""Speed, memory and storage, each measured beside a peer or a floor in the same run."""
