package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/schema"
)

func cubeCommand(f *flags) *cobra.Command {
	return &cobra.Command{
		Use:     "cube ID",
		Short:   "Print one cube of the last run as a self-contained DIMACS file",
		Example: "  lecast cube 17 | cadical",
		Args:    arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			problem, err := schema.LoadProblem(f.dir())
			if errors.Is(err, fs.ErrNotExist) {
				return fmt.Errorf("no run in %s has got as far as its cubes; run `lecast check` or `lecast run` first, or name another folder with --out", f.out)
			} else if err != nil {
				return err
			}
			if problem.Cubes == 0 {
				return errors.New("the last run has no cubes, since reduce settled it; --set reduce.scope=each leaves the work to cubes")
			}
			id, err := strconv.ParseInt(args[0], 10, 64)
			if err != nil || id < 0 || id >= problem.Cubes {
				return fmt.Errorf("there is no cube %q: the last run has cubes 0 to %d", args[0], problem.Cubes-1)
			}
			formula, err := problem.ReadFormula(f.dir())
			if err != nil {
				return err
			}
			return formula.Write(command.OutOrStdout(), problem.Literals(partition.Cube(id))...)
		},
	}
}
