// Command lecast checks whether two Boolean circuits are equivalent, and
// forecasts what a long check will cost.
package main

import (
	"os"

	"github.com/lecast/lecast/internal/app/cli"
	_ "github.com/lecast/lecast/internal/system/early"
)

func main() { os.Exit(cli.Main()) }
