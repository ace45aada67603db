package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/lecast/lecast/internal/system/atomicfile"
)

// ABC's commands name only files of the benchmark's own, so that no path becomes a command.

// findABC prefers ABC under its own name, as it is built from source, to the older ones that packages bring. It returns "" if there is none.
func findABC() string {
	for _, name := range []string{"abc", "yosys-abc", "berkeley-abc"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func abcCommands(program string) func(pair) [][]string {
	return func(p pair) (commands [][]string) {
		scripts := []string{"&r reduce/left.aig; &cec -m", "&r reduce/left.aig; &cec -x -m", "read reduce/left.aig; orpos; iprove"}
		if len(p.files) == 2 {
			const files = " reduce/left.aig reduce/right.aig"
			scripts = []string{"&cec -x" + files, "&cec" + files, "cec -n" + files}
		}
		for _, script := range scripts {
			commands = append(commands, []string{program, "-q", script})
		}
		return commands
	}
}

func judgeABC(_ int, output string) verdict {
	switch {
	case strings.Contains(output, "Networks are equivalent"), strings.Contains(output, "UNSATISFIABLE"):
		return equivalent
	case strings.Contains(output, "NOT EQUIVALENT"), strings.Contains(output, "SATISFIABLE"):
		return different
	}
	return undecided
}

// transform has ABC run a script on a copy of a file, which it then writes as AIGER. It is not timed.
func (b *bench) transform(ctx context.Context, source, script, target string) error {
	copied, written := "source"+filepath.Ext(source), filepath.Join(b.dir, "written.aig")
	if err := atomicfile.Copy(filepath.Join(b.dir, copied), source); err != nil {
		return err
	}
	command := exec.CommandContext(ctx, b.abc, "-q", "read "+copied+"; "+script+"; write written.aig")
	command.Dir = b.dir
	output, err := command.CombinedOutput()
	if err = errors.Join(err, os.Rename(written, target)); err != nil {
		return fmt.Errorf("ABC cannot convert %s: %w\n%s", source, err, output)
	}
	return nil
}

// optimisedPairs returns a pair for each AIGER file in a folder that has a wanted name: the
// design with its latches cut, against what ABC's dc2 makes of that.
func (b *bench) optimisedPairs(ctx context.Context, folder string, wanted func(string) bool) (pairs []pair, err error) {
	if b.abc == "" {
		return nil, errors.New("-dc2 needs ABC on PATH")
	}
	listing, err := os.ReadDir(folder)
	for i, file := range listing {
		name, isAIGER := strings.CutSuffix(file.Name(), ".aig")
		if !isAIGER || !wanted(name) {
			continue
		}
		cut, optimised := filepath.Join(b.dir, fmt.Sprint(i, ".aig")), filepath.Join(b.dir, fmt.Sprint(i, "-dc2.aig"))
		if err := b.transform(ctx, filepath.Join(folder, file.Name()), "comb; strash", cut); err != nil {
			return nil, err
		}
		if err := b.transform(ctx, cut, "dc2", optimised); err != nil {
			return nil, err
		}
		pairs = append(pairs, pair{name: name, files: []string{cut, optimised}, ports: "order", expected: equivalent})
	}
	return pairs, err
}
