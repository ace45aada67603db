// Package cli is lecast's command line.
package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/version"
)

// exitCode follows cmp. As an error, it ends the command without a message.
type exitCode int

const (
	exitEquivalent exitCode = iota
	exitDifferent
	exitError
	exitUndecided
)

func (c exitCode) Error() string { return fmt.Sprintf("exit %d", int(c)) }

func exitFor(verdict miter.Verdict) exitCode {
	switch verdict {
	case miter.Equivalent:
		return exitEquivalent
	case miter.Different:
		return exitDifferent
	}
	return exitUndecided
}

func root(f *flags) *cobra.Command {
	root := &cobra.Command{
		Use:   "lecast",
		Short: "Check whether two Boolean circuits are equivalent, and forecast what that will cost",
		Long: `lecast checks whether two Boolean circuits are equivalent, and forecasts what a long check will cost.

Exit codes of check and run: 0 equivalent, 1 different, 2 error, 3 undecided.
estimate and the single stages exit 0 when they have done their job, whatever the verdict.`,
		Example:       "  lecast check golden.v optimised.blif",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; %ssee `%s --help`", err, suggest(command, err), command.CommandPath())
	})
	cobra.EnableCommandSorting = false
	f.addTo(root)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	group("Checking:", checkCommand(f), estimateCommand(f), runCommand(f), verifyCommand(f), tuneCommand(f))
	group("Files:", initCommand(f), statusCommand(f), cubeCommand(f), cleanCommand(f), genCommand(), referenceCommand())
	group("One stage alone, with no cache:", stageCommands(f)...)
	return root
}

// arguments is a check of their number whose message shows the usage.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) > most && strings.Contains(command.Use, "LEFT") {
			return fmt.Errorf("wrong number of arguments (%d); usage: %s; a design in several files needs a .f list of them", len(args), command.UseLine())
		}
		if len(args) < least || len(args) > most {
			return fmt.Errorf("wrong number of arguments (%d); usage: %s", len(args), command.UseLine())
		}
		return nil
	}
}

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
