// Package cli is lecast's command line.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/logic/miter"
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

// version is set by the release script.
var version string

// Main runs the command line, and returns its exit code.
func Main() int {
	engine.ServeWorker()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills

	var code exitCode
	switch err := root().ExecuteContext(ctx); {
	case err == nil || errors.As(err, &code):
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "lecast: interrupted; the same command carries on from here")
		code = exitUndecided
	default:
		fmt.Fprintln(os.Stderr, "lecast:", progress.Printable(err.Error()))
		code = exitError
	}
	return int(code)
}

func root() *cobra.Command {
	root := &cobra.Command{
		Use:   "lecast",
		Short: "Check whether two Boolean circuits are equivalent, and forecast what that will cost",
		Long: `lecast checks whether two Boolean circuits are equivalent, and forecasts what a long check will cost.

Exit codes: 0 equivalent, 1 different, 2 error, 3 undecided.`,
		Example:       "  lecast check golden.v optimised.blif",
		Version:       buildVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, command.CommandPath())
	})
	cobra.EnableCommandSorting = false
	f := addFlags(root)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	group("Checking:", checkCommand(f), estimateCommand(f), runCommand(f), tuneCommand(f))
	group("Files:", initCommand(f), statusCommand(f), cubeCommand(f), cleanCommand(f), genCommand(), referenceCommand())
	group("One stage alone, with no cache:", stageCommands(f)...)
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}

// arguments is a check of their number whose message shows the usage.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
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
