"""One module a stage: inputs and earlier results in, ledger entries and checks out."""
