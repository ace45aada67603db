package cli

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/runner/config"
)

const starterHints = `
# kind can also be maj3, xor2, bent4, balanced, inputs, intervals or none.
# solver can also be sim, algebra, sweep, cdcl, gophersat, kissat, cadical, or a program's path.
# "lecast reference config" lists every key. Two to try:
# reduce: {scope: each}   # sweep each circuit alone, as the paper does
# sample: {size: 64}      # forecast the cost from 64 cubes
# For a netlist, parse also takes the lists libraries, defines, include_dirs,
# parameters, tie, reset, ignore, map and blackboxes, as in tie: [scan_en=0].
`

func initCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "init LEFT [RIGHT]",
		Short: "Write a starter " + defaultConfig + " for your own files",
		Args:  arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			files, err := f.circuits(args)
			if err != nil {
				return err
			}
			if exists(f.config) {
				return fmt.Errorf("%s already exists; remove it, or name another file with -c", f.config)
			}
			c := config.Build[pipeline.Config](automatic(), f.settings, files)
			if _, err := c.Parse.Sources(command.Context()); err != nil {
				return err
			}
			text, err := c.Render("Run this with \"lecast run\". A relative path starts at this file.", filepath.Dir(f.config))
			if err != nil {
				return err
			}
			if err := atomicfile.WriteBytes(f.config, append(text, starterHints...)); err != nil {
				return err
			}
			if f.json {
				return printJSON(command.OutOrStdout(), struct {
					Config string `json:"config"`
				}{f.config})
			}
			_, err = fmt.Fprintln(command.OutOrStdout(), "wrote", f.config)
			return err
		},
	}
	f.addConfig(command)
	f.shorthand(command, command.Flags(), "reduce.certify")
	return command
}
