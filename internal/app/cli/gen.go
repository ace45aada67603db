package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/system/atomicfile"
)

func genCommand() *cobra.Command {
	sorts, multipliers := words(gen.SortAlgorithms), words(gen.MultiplierAlgorithms)
	usage := fmt.Sprintf("  lecast gen %s K L -o FILE       sorts K numbers of L bits\n  lecast gen %s BITS -o FILE  multiplies two numbers",
		strings.Join(sorts, "|"), strings.Join(multipliers, "|"))
	var path string
	command := &cobra.Command{
		Use:       "gen ALGORITHM SIZE...",
		Short:     "Generate a sorting circuit or a multiplier",
		Long:      "Generate a sorting circuit or a multiplier, as AIGER.\n\n" + usage,
		ValidArgs: slices.Concat(sorts, multipliers),
		Args:      arguments(2, 3),
		RunE: func(command *cobra.Command, args []string) (err error) {
			if extension := filepath.Ext(path); slices.Contains([]string{".blif", ".bench", ".v", ".sv", ".cnf", ".gz"}, extension) {
				return fmt.Errorf("gen writes only plain AIGER, not %s; end the name in .aig or .aag", extension)
			}
			sizes := make([]int, len(args)-1)
			for i, arg := range args[1:] {
				if sizes[i], err = strconv.Atoi(arg); err != nil {
					return fmt.Errorf("a size must be a whole number; it is %q", arg)
				}
			}
			var circuit netlist.Circuit
			switch {
			case slices.Contains(sorts, args[0]) && len(sizes) == 2:
				circuit, err = gen.Sort(gen.SortAlgorithm(args[0]), sizes[0], sizes[1])
			case slices.Contains(multipliers, args[0]) && len(sizes) == 1:
				circuit, err = gen.Multiplier(gen.MultiplierAlgorithm(args[0]), sizes[0])
			default:
				err = fmt.Errorf("cannot generate %q; usage:\n%s", strings.Join(args, " "), usage)
			}
			switch {
			case err != nil:
				return err
			case path == "" || path == "-":
				return aiger.Write(command.OutOrStdout(), circuit, false)
			}
			return atomicfile.Write(path, func(w io.Writer) error { return aiger.Write(w, circuit, !strings.HasSuffix(path, ".aag")) })
		},
	}
	command.Flags().StringVarP(&path, "output", "o", "", "the `file` to write: ASCII if it ends in .aag, and binary otherwise; without it, ASCII on stdout")
	return command
}

func words[T ~string](list []T) []string {
	texts := make([]string, len(list))
	for i, word := range list {
		texts[i] = string(word)
	}
	return texts
}
