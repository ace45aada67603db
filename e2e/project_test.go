package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/testkit"
)

const module = "github.com/lecast/lecast/"

// layer ranks a package. It may import only from its own rank or below.
func layer(name string) int {
	for rank, prefixes := range [][]string{
		1: {"schema"},
		2: {"stages"},
		3: {"runner"},
		4: {"internal/app/planner", "internal/app/progress"},
		5: {"internal/app/pipeline"},
		6: {"internal/app/cli", "bench", "e2e"},
	} {
		for _, prefix := range prefixes {
			if name == prefix || strings.HasPrefix(name, prefix+"/") {
				return rank
			}
		}
	}
	return 0 // the algorithms
}

func TestImportsRunOneWay(t *testing.T) {
	listing := execute(t, "..", "go", "list", "-f", `{{range .Imports}}{{$.ImportPath}} {{.}}{{"\n"}}{{end}}`, "./...")
	if listing.code != 0 || !strings.Contains(listing.stdout, module+"stages/parse "+module+"schema") {
		t.Fatal(listing.stderr)
	}
	for line := range strings.Lines(listing.stdout) {
		from, to, _ := strings.Cut(strings.TrimSpace(line), " ")
		from, belowRoot := strings.CutPrefix(from, module)
		to, own := strings.CutPrefix(to, module)
		switch stage := strings.HasPrefix(to, "stages/"); {
		case strings.Contains(to, "apache/arrow") && from != "schema",
			own && belowRoot && layer(to) > layer(from),
			own && stage && layer(from) <= layer("runner"):
			t.Errorf("%s must not import %s", from, to)
		}
	}
}

func TestReferencePagesAreCurrent(t *testing.T) {
	for _, page := range []string{"config", "columns"} {
		if stored, _ := os.ReadFile("../docs/" + page + ".md"); string(stored) != lecast(t, ".", 0, "reference", page).stdout {
			t.Errorf("run: go run . reference %s > docs/%[1]s.md", page)
		}
	}
}

func TestExamplesAreValidAndTheirCircuitsGenerated(t *testing.T) {
	configs, _ := filepath.Glob("../examples/*.yaml")
	circuits, _ := filepath.Glob("../examples/circuits/*")
	if len(configs) == 0 || len(circuits) == 0 {
		t.Fatal("there are no examples")
	}
	for _, config := range configs {
		if _, err := pipeline.Read(config); err != nil {
			t.Error(err)
		}
	}
	for _, circuit := range circuits {
		fresh := filepath.Join(t.TempDir(), "fresh.aig")
		lecast(t, ".", 0, append([]string{"gen", "-o", fresh}, regexp.MustCompile(`(\w+)-(\d+)x(\d+)`).FindStringSubmatch(filepath.Base(circuit))[1:]...)...)
		want, _ := os.ReadFile(fresh)
		if got, _ := os.ReadFile(circuit); !bytes.Equal(got, want) {
			t.Errorf("%s is not what lecast gen writes", circuit)
		}
	}
}

func TestReleaseArchiveWorksOutsideTheCheckout(t *testing.T) {
	testkit.Tool(t, "shasum")
	testkit.Tool(t, "git")
	if execute(t, "..", "git", "ls-files", "--error-unmatch", "README.md").code != 0 {
		testkit.Missing(t, "this is no git checkout")
	}
	dir, name := t.TempDir(), "lecast-v1.2.3-"+runtime.GOOS+"-"+runtime.GOARCH
	unpacked := filepath.Join(dir, name, "lecast")
	left, right := name+"/examples/circuits/bubble-4x4.aig", name+"/examples/circuits/selection-4x4.aig"
	if f := execute(t, "..", "env", "TRIMPATH=false", "scripts/release", "v1.2.3", dir, runtime.GOOS+"/"+runtime.GOARCH); f.code != 0 {
		t.Fatal(f.stderr)
	}
	for _, step := range []struct {
		command []string
		want    string
	}{
		{[]string{"shasum", "-c", "lecast-v1.2.3.sha256"}, "OK"},
		{[]string{"tar", "-xvzf", name + ".tar.gz"}, "completions/lecast.zsh"},
		{[]string{unpacked, "--version"}, "v1.2.3"},
		{[]string{unpacked, "init", left, right}, "wrote"},
		{[]string{unpacked, "run"}, "equivalent"},
		{[]string{unpacked, "check", right, left}, "equivalent"},
	} {
		if f := execute(t, dir, step.command[0], step.command[1:]...); f.code != 0 || !strings.Contains(f.stdout+f.stderr, step.want) {
			t.Fatalf("%q: %s%s", step.command, f.stdout, f.stderr)
		}
	}
}
