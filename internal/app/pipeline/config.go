// Package pipeline joins the stages, the planner and the runner into runs and experiments.
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/internal/app/planner"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/aggregate"
	"github.com/lecast/lecast/stages/balance"
	"github.com/lecast/lecast/stages/encode"
	"github.com/lecast/lecast/stages/parse"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/reduce"
	"github.com/lecast/lecast/stages/sample"
	"github.com/lecast/lecast/stages/solve"
)

// formatVersion is that of the config format.
const formatVersion = "1"

// Config is everything that one run is told.
type Config struct {
	Parse     parse.Stage     `key:"parse"`
	Reduce    reduce.Stage    `key:"reduce"`
	Encode    encode.Stage    `key:"encode"`
	Balance   balance.Stage   `key:"balance"`
	Plan      planner.Options `key:"plan"`
	Partition partition.Stage `key:"partition"`
	Sample    sample.Stage    `key:"sample"`
	Solve     solve.Stage     `key:"solve"`
	Aggregate aggregate.Stage `key:"aggregate"`
}

// Options returns all the config keys.
func Options() config.Options { return config.Declared(reflect.TypeFor[Config](), "") }

// Stages returns the eight stages in order.
func (c Config) Stages() []stages.Stage { return slices.Concat(c.front(), c.back()) }

// front are the stages that the planner reads, and back those that it decides.
func (c Config) front() []stages.Stage { return []stages.Stage{c.Parse, c.Reduce, c.Encode, c.Balance} }
func (c Config) back() []stages.Stage {
	return []stages.Stage{c.Partition, c.Sample, c.Solve, c.Aggregate}
}

// Check refuses keys that do not fit together, before any stage has changed a file.
func (c Config) Check() error {
	if !c.Solve.Shard.Whole() {
		return errors.New("solve.shard is only for `lecast solve`: run each shard with that, and then `lecast aggregate`")
	}
	if c.Reduce.Certify {
		if err := c.certifying().Solve.CheckLogs(); err != nil {
			return err
		}
	}
	return cmp.Or(c.Partition.Check(), c.Solve.Check())
}

// certifying replaces the default solver, if the run needs proofs.
func (c Config) certifying() Config {
	if c.Reduce.Certify {
		c.Solve.Solver = engine.Certifying(c.Solve.Solver)
	}
	return c
}

// Workers is the number of cores to use on this machine.
func (c Config) Workers() int {
	if c.Solve.Jobs > 0 {
		return c.Solve.Jobs
	}
	return runtime.GOMAXPROCS(0)
}

// cores is the number of cores to plan for.
func (c Config) cores() int {
	switch cluster := c.Aggregate.Cores; {
	case c.Plan.Cores > 0:
		return c.Plan.Cores
	case c.Solve.Executor == solve.Slurm && len(cluster) > 0:
		return cluster[len(cluster)-1]
	}
	return c.Workers()
}

func (c Config) choice() planner.Choice {
	return planner.Choice{Partition: c.Partition, Sample: c.Sample, Solve: c.Solve}
}

func (c Config) with(choice planner.Choice) Config {
	c.Partition, c.Sample, c.Solve = choice.Partition, choice.Sample, choice.Solve
	return c
}

func (c Config) planner(timeout time.Duration) planner.Stage {
	return planner.Stage{Options: c.Plan, Asked: c.choice(), Cores: c.cores(), Timeout: timeout, Installed: sync.OnceValue(engine.Installed)}
}

// Render returns the YAML of a config file in the folder base. It has what
// differs from the defaults, and always the keys that say how the miter is proved.
func (c Config) Render(comment, base string) ([]byte, error) {
	blank := config.Build[Config]()
	blank.Partition.Kind, blank.Solve.Solver = "", ""
	text, err := Options().Render(config.Changes(blank, c), base)
	return fmt.Appendf(nil, "# %s\nversion: %s\n%s", comment, formatVersion, text), err
}

// Write stores the config as a file that [Read] accepts.
func (c Config) Write(path, comment string) error {
	text, err := c.Render(comment, filepath.Dir(path))
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, text)
}

// File is a pipeline.yaml.
type File struct {
	Settings config.Layer
	// Matrix is nil unless the file describes an experiment.
	Matrix *Matrix
}

// Read reads a config file strictly.
func Read(path string) (File, error) {
	var file File
	err := config.ReadFile(path, func(root *yaml.Node, base string) error {
		settings, extras, err := Options().Section(root, "", base, "version", "experiment")
		file.Settings = settings
		for _, entry := range extras {
			switch {
			case entry.Key.Value == "experiment":
				file.Matrix, err = readMatrix(entry.Value, base)
			case entry.Value.Value != formatVersion:
				err = config.At(entry.Value, errors.New("version must be "+formatVersion+"; a higher one needs a newer lecast"))
			}
			if err != nil {
				break
			}
		}
		return err
	})
	return file, err
}
