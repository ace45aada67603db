#!/bin/sh
echo s UNSATISFIABLE
exit 20
