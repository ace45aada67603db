// Command lecast checks whether two Boolean circuits are equivalent, and
// forecasts what a long check will cost.
package main

import (
	"os"

	"github.com/lecast/lecast/internal/app/cli"
)

func main() { os.Exit(cli.Main()) }
