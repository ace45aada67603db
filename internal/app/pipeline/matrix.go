package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/runner/config"
)

// Matrix is an experiment: each instance under each partitioning with each solver.
// An axis that the file leaves out has one point, which changes nothing.
type Matrix struct {
	instances, partitionings, solvers []point
}

// point is one item on an axis.
type point struct {
	name     string
	settings config.Layer
}

func readMatrix(node *yaml.Node, base string) (*Matrix, error) {
	entries, err := config.Entries(node, "experiment")
	if err != nil {
		return nil, err
	}
	m := &Matrix{instances: []point{{}}, partitionings: []point{{}}, solvers: []point{{}}}
	for _, entry := range entries {
		switch entry.Key.Value {
		case "instances":
			m.instances, err = readAxis(entry, "parse", "left", base)
			for i, instance := range m.instances {
				m.instances[i].settings = paired(instance.settings)
			}
		case "partitionings":
			m.partitionings, err = readAxis(entry, "partition", "kind", base)
		case "solvers":
			m.solvers, err = readAxis(entry, "solve", "solver", base)
		default:
			err = config.At(entry.Key, fmt.Errorf("unknown key %q; the valid keys under experiment are instances, partitionings, solvers", "experiment."+entry.Key.Value))
		}
		if err != nil {
			return nil, err
		}
	}
	const mostCells = 10_000
	if cells := float64(len(m.instances)) * float64(len(m.partitionings)) * float64(len(m.solvers)); cells > mostCells {
		return nil, config.At(node, fmt.Errorf("the experiment has %.0f cells, and the most is %d; split it into several files", cells, mostCells))
	}
	return m, nil
}

// paired keeps an instance that names only a ready miter from taking the right file of the parse section.
func paired(instance config.Layer) config.Layer {
	if !instance.Has("parse.left") {
		return instance
	}
	none, _ := Options().Set("parse.right", "") // any text is valid
	return append(none, instance...)
}

// readAxis reads a list of a section's settings. A bare word is short for the section's main key.
func readAxis(entry config.Entry, section, main, base string) ([]point, error) {
	if entry.Value.Kind != yaml.SequenceNode || len(entry.Value.Content) == 0 {
		return nil, config.At(entry.Value, fmt.Errorf("experiment.%s must be a list, each item a value of %s.%s or a %s section", entry.Key.Value, section, main, section))
	}
	points, options := make([]point, len(entry.Value.Content)), Options()
	for i, item := range entry.Value.Content {
		var err error
		var names []config.Entry
		if config.Resolve(item).Kind == yaml.ScalarNode {
			points[i].settings, err = options.Find(section+"."+main).Read(item, base)
		} else {
			points[i].settings, names, err = options.Section(item, section, base, "name")
		}
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if points[i].name = name.Value.Value; points[i].name == "" {
				return nil, config.At(name.Value, errors.New("name must be text"))
			}
		}
	}
	return points, nil
}

// Cell is one run of an experiment. Its names are empty where the run's own will do.
type Cell struct {
	Instance, Partitioning, Solver string
	Config                         Config
}

// Cells lists the runs, each built from under, its points, and over. Those that over makes alike run once.
func (m *Matrix) Cells(under, over config.Layer) []Cell {
	// A flag that sets an axis's main key replaces the axis, with its names and arguments.
	unless := func(key string, axis []point) []point {
		if over.Has(key) {
			return []point{{}}
		}
		return axis
	}
	var cells []Cell
	seen := map[string]bool{}
	for _, instance := range unless("parse.left", m.instances) {
		for _, partitioning := range unless("partition.kind", m.partitionings) {
			for _, solver := range unless("solve.solver", m.solvers) {
				c := config.Build[Config](under, instance.settings, partitioning.settings, solver.settings, over)
				if key := fmt.Sprintf("%#v", c); !seen[key] {
					seen[key] = true
					cells = append(cells, Cell{cmp.Or(instance.name, instanceName(c)), partitioning.name, solver.name, c})
				}
			}
		}
	}
	return cells
}

func instanceName(c Config) string {
	stem := func(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
	if c.Parse.Right == "" {
		return stem(c.Parse.Left)
	}
	return stem(c.Parse.Left) + " vs " + stem(c.Parse.Right)
}
