package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
)

const defaultConfig = "pipeline.yaml"

// flags are those that the commands share.
type flags struct {
	start   time.Time
	out     string
	config  string
	timeout time.Duration
	json    bool
	quiet   bool
	// isBrief has a quick run say in one line what its stages did.
	isBrief bool
	// options are all the config keys.
	options config.Options
	// settings come from --set and its shorthands, in the order given.
	settings config.Layer

	// cancel stops the command. Its display, and whether it owes a verdict and a certificate, decide what is then said.
	cancel              context.CancelCauseFunc
	display             atomic.Pointer[progress.Display]
	judging, certifying atomic.Bool
}

// setter is --set or, with a key, the flag that is short for setting it.
type setter struct {
	key, placeholder string
	into             *config.Layer
}

func (s setter) String() string { return "" }
func (s setter) Type() string   { return s.placeholder }

func (s setter) Set(text string) error {
	key := s.key
	if key == "" {
		var ok bool
		if key, text, ok = strings.Cut(text, "="); !ok {
			return errors.New("it must be key=value, such as reduce.scope=each")
		}
	}
	options := pipeline.Options()
	set := func(text string) (config.Layer, error) { return options.Set(key, text) }
	if s.key != "" && options.Find(key).Repeats() {
		set = options.Find(key).Add
	}
	layer, err := set(text)
	*s.into = append(*s.into, layer...)
	return err
}

func (f *flags) addTo(root *cobra.Command) {
	f.options = pipeline.Options()
	shared := root.PersistentFlags()
	shared.StringVar(&f.out, "out", "artifacts", "the `folder` of the artifacts and their cache")
	shared.Var(setter{placeholder: "key=value", into: &f.settings}, "set", "set any config key; \"lecast reference config\" lists them")
	shared.Func("timeout", "stop the whole run after this `duration`, such as 90s or 2d", func(text string) (err error) {
		f.timeout, err = units.ParseDuration(text)
		return err
	})
	shared.BoolVar(&f.json, "json", false, "print the result as JSON")
	shared.BoolVarP(&f.quiet, "quiet", "q", false, "print only the result: no progress, and no notices")
	for _, key := range []string{"solve.solver", "parse.ports", "parse.top", "solve.jobs"} {
		f.shorthand(root, shared, key)
	}
	for _, r := range repeatable {
		shared.VarP(setter{r.key, r.placeholder, &f.settings}, r.name, r.letter, f.usage(r.key))
	}
	_ = root.RegisterFlagCompletionFunc("set", completeSetting) // it fails only for a flag that does not exist
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		if f.out == "" {
			return errors.New("--out must name a folder")
		}
		f.enforceTimeout()
		return nil
	}
}

// repeatable are the flags that each add one item to a list.
var repeatable = []struct{ name, letter, placeholder, key string }{
	{"lib", "", "file", "parse.libraries"},
	{"define", "D", "name[=text]", "parse.defines"},
	{"include-dir", "I", "folder", "parse.include_dirs"},
	{"parameter", "G", "name=value", "parse.parameters"},
	{"tie", "", "port=value", "parse.tie"},
	{"reset", "", "port=value", "parse.reset"},
	{"ignore", "", "port", "parse.ignore"},
	{"map", "", "left=right", "parse.map"},
	{"blackbox", "", "module", "parse.blackboxes"},
}

// usage is the first sentence of a key's help.
func (f *flags) usage(key string) string {
	summary, _, _ := strings.Cut(strings.ReplaceAll(f.options.Find(key).Help, "`", ""), ". ")
	return fmt.Sprintf("%s (%s)", strings.TrimSuffix(summary, "."), key)
}

// shorthand adds a flag that is named for a config key's last part, and has its help.
func (f *flags) shorthand(command *cobra.Command, set *pflag.FlagSet, key string) {
	option, name := f.options.Find(key), key[strings.LastIndex(key, ".")+1:]
	if option.IsSwitch() {
		set.VarPF(setter{key, "bool", &f.settings}, name, "", f.usage(key)).NoOptDefVal = "true"
		return
	}
	set.Var(setter{key, cmp.Or(strings.Join(option.OneOf, "|"), "value"), &f.settings}, name, f.usage(key))
	if len(option.OneOf) > 0 {
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(option.OneOf, cobra.ShellCompDirectiveNoFileComp))
	}
}

func completeSetting(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var completions []cobra.Completion
	key, _, hasKey := strings.Cut(typed, "=")
	for _, option := range pipeline.Options() {
		if !hasKey {
			completions = append(completions, option.Key+"=")
		} else if option.Key == key {
			for _, word := range option.OneOf {
				completions = append(completions, key+"="+word)
			}
		}
	}
	return completions, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

func (f *flags) addConfig(command *cobra.Command) {
	command.Flags().StringVarP(&f.config, "config", "c", defaultConfig, "the config `file`; paths in it are relative to it")
}

func (f *flags) dir() schema.Dir { return schema.Dir(f.out) }

// hasConfig reports whether there is a config to read: the one named, or the default one if it exists.
func (f *flags) hasConfig(command *cobra.Command) bool {
	if command.Flags().Changed("config") {
		return f.config != ""
	}
	_, err := os.Stat(f.config)
	return !errors.Is(err, fs.ErrNotExist)
}

// preset is a layer from keys and values that are known to be valid.
func preset(keysAndValues ...string) config.Layer {
	var layer config.Layer
	options := pipeline.Options()
	for pair := range slices.Chunk(keysAndValues, 2) {
		settings, err := options.Set(pair[0], pair[1])
		if err != nil {
			panic(err)
		}
		layer = append(layer, settings...)
	}
	return layer
}

// automatic leaves the proof to the planner.
func automatic() config.Layer { return preset("partition.kind", "auto", "solve.solver", "auto") }

// circuits is the layer of the arguments LEFT [RIGHT].
func (f *flags) circuits(args []string) (config.Layer, error) {
	if slices.Contains(args, "") {
		// An unset shell variable must not turn a pair into a ready miter.
		return nil, errors.New("a file name is empty")
	}
	if len(args) == 0 {
		return nil, nil
	}
	for _, key := range []string{"parse.left", "parse.right"} {
		if f.settings.Has(key) {
			// Either way round, the verdict would be about other files than the user thinks.
			return nil, fmt.Errorf("the circuits are named both as arguments and by --set %s; give only the arguments", key)
		}
	}
	return preset("parse.left", args[0], "parse.right", append(args, "")[1]), nil
}

// atSite does some work with the folder locked and its progress shown.
func (f *flags) atSite(command *cobra.Command, work func(pipeline.Site) error) error {
	lock, err := runner.CacheIn(f.dir()).Lock(command.Context())
	if err != nil {
		return err
	}
	defer lock.Release()
	display := progress.New(f.asides(command), lock.Announce)
	defer display.Close()
	if f.isBrief {
		display.Hold()
	}
	if f.display.Store(display); lock.Warning != "" {
		display.Say("warning: " + lock.Warning)
	}
	return work(f.site(display))
}

// asides returns where all goes that is neither a result nor an error.
func (f *flags) asides(command *cobra.Command) io.Writer {
	if f.quiet {
		return io.Discard
	}
	return command.ErrOrStderr()
}

func (f *flags) site(watcher pipeline.Watcher) pipeline.Site {
	return pipeline.Site{Dir: f.dir(), Start: f.start, Timeout: f.timeout, Watcher: watcher}
}
