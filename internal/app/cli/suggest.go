package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/design/scan"
)

// suggest follows an unknown flag with the likeliest that was meant, or with the command that has it.
func suggest(command *cobra.Command, err error) string {
	unknown, is := errors.AsType[*pflag.NotExistError](err)
	if !is {
		return ""
	}
	typed := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	typed, _, _ = strings.Cut(typed, "=")
	for _, other := range command.Root().Commands() {
		if other != command && command.Flags().Lookup(typed) == nil && other.Flags().Lookup(typed) != nil {
			return fmt.Sprintf("`%s` has it; ", other.CommandPath())
		}
	}
	best, least := "", max(1, len(typed)/3)+1
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		edits := scan.Distance(typed, flag.Name)
		if len(typed) > 2 && strings.HasPrefix(flag.Name, typed) {
			edits = min(edits, 1)
		} else if strings.HasPrefix(typed, flag.Name) {
			edits = min(edits, 2)
		}
		if edits < least && len(typed) > 1 {
			best, least = "--"+flag.Name, edits
		}
	})
	for _, option := range pipeline.Options() {
		if name := strings.ReplaceAll(typed, "-", "_"); best == "" && (option.Key == name || strings.HasSuffix(option.Key, "."+name)) {
			best = "--set " + option.Key + "=…"
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "? If not, "
}
