#!/bin/bash
# What the README tells a new user to run.
set -euo pipefail

make demo
make test
