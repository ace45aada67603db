package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
)

// Spare returns an error if writing some paths would replace one of the inputs.
func Spare(inputs []string, paths ...string) error {
	for _, path := range paths {
		written, err := os.Stat(path)
		for i := 0; err == nil && i < len(inputs); i++ {
			if input, err := os.Stat(inputs[i]); err == nil && os.SameFile(input, written) {
				return fmt.Errorf("%s is an input, and lecast would write over it; copy it elsewhere, or name another place to write to, as with --out", inputs[i])
			}
		}
	}
	return nil
}

// guard makes sure that running some stages in a folder destroys nothing of the user's.
func (s Site) guard(ctx context.Context, dir schema.Dir, c Config, stages ...schema.Stage) error {
	var paths []string
	var exposed []schema.File
	published, all := runner.Published(dir), schema.Artifacts(dir)
	for _, file := range all {
		paths = append(paths, file.In(dir))
		// A run removes the AIGER files that it has made, and otherwise touches them only on request.
		if file == schema.LeftAIGER || file == schema.RightAIGER {
			if listed, _ := published(file); !listed && !c.Reduce.AIGER {
				continue
			}
		}
		owner := cmp.Or(file.Stage, schema.Parse)
		if owner == schema.Proof {
			owner = schema.Aggregate
		}
		if slices.Contains(stages, owner) || owner == schema.Aggregate && slices.Contains(stages, schema.Parse) {
			exposed = append(exposed, file)
		}
	}
	// To list the sources is to read the circuits, which a folder with no such file does not call for.
	exists := func(path string) bool { _, err := os.Lstat(path); return err == nil }
	if slices.Contains(stages, schema.Parse) && slices.ContainsFunc(paths, exists) {
		inputs, _ := c.Parse.Sources(ctx) // parse reports a file that cannot be read
		if err := Spare(append(inputs, c.Parse.Left, c.Parse.Right), paths...); err != nil {
			return err
		}
	}

	signed := func(within func(schema.File) bool) bool {
		return slices.ContainsFunc(all, func(file schema.File) bool { return within(file) && file.Signed(dir) })
	}
	var damaged []string
	for _, file := range exposed {
		if info, err := os.Stat(file.In(dir)); err != nil || !info.Mode().IsRegular() || info.Size() == 0 || file.Signed(dir) {
			continue
		}
		switch listed, intact := published(file); {
		case intact:
		case listed || filepath.Ext(file.Name) == ".parquet" && signed(func(schema.File) bool { return true }):
			damaged = append(damaged, file.In(dir))
		case !madeAlone(dir, file, published):
			return fmt.Errorf("lecast did not write %s, and would write over it; move it away, or name another folder with --out", file.In(dir))
		}
	}
	return s.moveAside(damaged)
}

// madeAlone reports whether a file with no signature seems to be the work of its stage's own command.
func madeAlone(dir schema.Dir, file schema.File, published func(schema.File) (listed, intact bool)) bool {
	if file == schema.ProofLRAT {
		return schema.ProofCNF.Signed(dir)
	}
	if file == schema.ChoiceYAML {
		return schema.Trials.Signed(dir)
	}
	listed, _ := published(schema.Reduced.Gates.File)
	return (file == schema.LeftAIGER || file == schema.RightAIGER) && !listed && schema.Reduced.Gates.Signed(dir)
}

// moveAside is for files that were once lecast's, and may now be damaged or may be the user's.
func (s Site) moveAside(paths []string) error {
	for _, path := range paths {
		aside := path + ".orig"
		for exists(aside) {
			aside += ".orig"
		}
		if err := os.Rename(path, aside); err != nil {
			return err
		}
		s.Watcher.Say(fmt.Sprintf("note: %s is not as lecast wrote it, so it is kept as %s", path, filepath.Base(aside)))
	}
	return nil
}
