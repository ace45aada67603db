package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/schema"
)

func referenceCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "reference",
		Short: "Print the config keys, or the tables' columns, as Markdown",
		RunE: func(*cobra.Command, []string) error {
			return errors.New("usage: lecast reference config|columns")
		},
	}
	add := func(name, short string, page func() string) {
		command.AddCommand(&cobra.Command{Use: name, Short: short, Args: arguments(0, 0), RunE: func(command *cobra.Command, _ []string) error {
			_, err := io.WriteString(command.OutOrStdout(), page())
			return err
		}})
	}
	add("config", "Every config key", configReference)
	add("columns", "Every column of every Parquet table", columnReference)
	return command
}

func configReference() string {
	var page strings.Builder
	page.WriteString("# Config keys\n\n`lecast reference config` prints this page. " +
		"`check`, `estimate`, `tune` and `init` default `partition.kind` and `solve.solver` to `auto`, and `estimate` defaults `sample.size` to 64, or to 48 with `--solver sim`.\n")
	section := ""
	for _, option := range pipeline.Options() {
		name, key, _ := strings.Cut(option.Key, ".")
		if name != section {
			section = name
			fmt.Fprintf(&page, "\n## %s\n\n| key | default | valid | meaning |\n| --- | --- | --- | --- |\n", section)
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s | %s |\n", key, option.Default, option.Valid(), tableCell(option.Help))
	}
	return page.String()
}

func columnReference() string {
	var page strings.Builder
	page.WriteString("# Columns\n\n`lecast reference columns` prints this page.\n")
	for _, table := range schema.Catalogue() {
		var names []string
		for _, file := range table.Files {
			names = append(names, file.String())
		}
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n| column | type | meaning |\n| --- | --- | --- |\n", strings.Join(names, ", "), table.Help)
		for _, column := range table.Columns {
			fmt.Fprintf(&page, "| `%s` | %s | %s |\n", column.Name, column.Type, tableCell(column.Help))
		}
	}
	return page.String()
}

func tableCell(text string) string { return strings.ReplaceAll(text, "|", `\|`) }

// keyHelp lists a stage's keys, for its --help.
func (f *flags) keyHelp(stage schema.Stage) string {
	var help strings.Builder
	for _, option := range f.options {
		if !strings.HasPrefix(option.Key, string(stage)+".") {
			continue
		}
		valid := option.Valid()
		if option.Default != "" {
			valid += "; default " + option.Default
		}
		fmt.Fprintf(&help, "  %s (%s)\n      %s\n", option.Key, valid, option.Help)
	}
	return help.String()
}
