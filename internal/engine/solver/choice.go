package solver

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/system/digest"
)

// The built-in solvers.
const (
	Gophersat = "gophersat"
	Sim       = "sim"
)

// gophersatVersion is that of go.mod.
const gophersatVersion = "v1.4.0"

// dialect is how a program departs from the SAT Competition's conventions.
type dialect int

const (
	competition dialect = iota
	// miniSat may print its verdict as a bare word, and writes the model to a second file.
	miniSat
	// picoSat gives statistics only with -v.
	picoSat
)

// family is an external solver that is known by name.
type family struct {
	name string
	// programs are the names that it is installed under.
	programs []string
	dialect  dialect
}

// families is in order of strength on miters.
var families = []family{
	{"kissat", []string{"kissat"}, competition},
	{"cadical", []string{"cadical"}, competition},
	{"maple", []string{"maple_static", "maplesat", "maplesat_static", "MapleCOMSPS", "MapleLCMDistChronoBT"}, miniSat},
	{"glucose", []string{"glucose", "glucose_static", "glucose-simp"}, miniSat},
	{"cryptominisat", []string{"cryptominisat5", "cryptominisat"}, competition},
	{"minisat", []string{"minisat"}, miniSat},
	{"picosat", []string{"picosat"}, picoSat},
}

func (f family) locate() (string, bool) {
	for _, program := range f.programs {
		if path, err := exec.LookPath(program); err == nil {
			return path, true
		}
	}
	return "", false
}

// Installed names the external solvers that are on PATH, the best first.
func Installed() (names []string) {
	for _, f := range families {
		if _, found := f.locate(); found {
			names = append(names, f.name)
		}
	}
	return names
}

// Choice is a solver that has been found.
type Choice struct {
	Name string
	// Path is absolute, and empty for a built-in solver.
	Path string
	Args []string
	// Identity changes with the program's bytes and its arguments, and not with its folder.
	Identity digest.Sum
	dialect  dialect
	backend  sim.Backend
}

// Choose finds a solver by its name, or by a path with a slash in it.
func Choose(name string, args []string, backend sim.Backend) (Choice, error) {
	if name != Gophersat && name != Sim {
		return chooseExternal(name, args)
	}
	if len(args) > 0 {
		return Choice{}, fmt.Errorf("%s is built in and takes no arguments: remove solve.args", name)
	}
	if name == Sim {
		return Choice{Name: name, Identity: digest.Of(name, strconv.Itoa(sim.Version), string(backend)), backend: backend}, nil
	}
	return Choice{Name: name, Identity: digest.Of(name, gophersatVersion)}, nil
}

func chooseExternal(name string, args []string) (Choice, error) {
	path, err := locate(name)
	if err != nil {
		return Choice{}, err
	}
	c := Choice{Name: filepath.Base(name), Args: args}
	if c.Path, err = filepath.Abs(path); err != nil {
		return Choice{}, err
	}
	for _, f := range families {
		if strings.HasPrefix(strings.ToLower(filepath.Base(path)), f.name) {
			c.dialect = f.dialect
		}
	}
	content, err := digest.File(path)
	if err != nil {
		return Choice{}, fmt.Errorf("identifying solver %s: %w", name, err)
	}
	c.Identity = digest.Of(slices.Concat([]string{string(content), strconv.Itoa(int(c.dialect))}, args)...)
	return c, nil
}

func locate(name string) (string, error) {
	if strings.Contains(name, "/") {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("solver %s cannot be run: %w", name, errors.Unwrap(err))
		}
		return path, nil
	}
	valid := []string{Gophersat, Sim}
	for _, f := range families {
		if valid = append(valid, f.name); f.name != name {
			continue
		}
		if path, found := f.locate(); found {
			return path, nil
		}
		return "", fmt.Errorf("solver %s is not on PATH (as %s): install it, give its path, or use one of %s",
			name, strings.Join(f.programs, " or "), strings.Join(append(Installed(), Gophersat, Sim), ", "))
	}
	if name == "auto" {
		return "", errors.New("solver auto needs the planner: use `lecast run` or `lecast check`, or name a solver")
	}
	return "", fmt.Errorf("unknown solver %q: use %s, auto, or a path such as ./%s", name, strings.Join(valid, ", "), name)
}
