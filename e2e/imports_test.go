package e2e

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/testkit/drive"
)

const module = "github.com/lecast/lecast/"

// layers is the tree from the top down. A package may import from its own layer or a later one.
var layers = []string{
	"e2e", "bench", "internal/app/cli", "internal/app/pipeline", "internal/app/planner", "internal/app/progress",
	"runner", "stages", "schema",
	"internal/report", "internal/design", "internal/cube", "internal/engine", "internal/logic", "internal/system",
}

func within(name, folder string) bool { return name == folder || strings.HasPrefix(name, folder+"/") }

func layer(name string) int {
	return slices.IndexFunc(layers, func(folder string) bool { return within(name, folder) })
}

// forTests reports whether only tests may import a package.
func forTests(name string) bool {
	return within(name, "internal/testkit") || strings.HasSuffix(name, "test")
}

func TestImportsRunOneWay(t *testing.T) {
	listing := drive.Execute(t, "..", "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	if listing.Code != 0 || !strings.Contains(listing.Stdout, " "+module+"schema") {
		t.Fatal(listing.Stderr)
	}
	for line := range strings.Lines(listing.Stdout) {
		imports := strings.Fields(line)
		from, belowRoot := strings.CutPrefix(imports[0], module)
		if !belowRoot || forTests(from) {
			continue
		}
		if layer(from) < 0 {
			t.Errorf("%s is in no layer", from)
		}
		for _, to := range imports[1:] {
			to, own := strings.CutPrefix(to, module)
			switch {
			case strings.Contains(to, "apache/arrow") && from != "schema",
				own && (forTests(to) || layer(to) < layer(from)),
				own && strings.HasPrefix(to, "stages/") && layer(from) >= layer("runner"),
				own && behindATable(to) && !within(from, to) && from != path.Dir(to):
				t.Errorf("%s must not import %s", from, to)
			}
		}
	}
}

// behindATable reports whether a package is an engine, which only the table of engines may name.
func behindATable(name string) bool {
	source, _ := filepath.Glob(filepath.Join("..", name, "*.go"))
	return slices.ContainsFunc(source, func(file string) bool {
		text, _ := os.ReadFile(file)
		return !strings.HasSuffix(file, "_test.go") && bytes.Contains(text, []byte(") Traits() solver.Traits {"))
	})
}
