package e2e

import (
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/testkit/drive"
)

// inventory lists, a line each, all that a user's script or program can rely on
// in one version: that of a checkout, and the binary built from it.
type inventory struct {
	t                *testing.T
	checkout, binary string
	lines            map[string]bool
}

func takeInventory(t *testing.T, checkout, binary string) []string {
	v := inventory{t, checkout, binary, map[string]bool{}}
	v.commands()
	v.references()
	v.outputs()
	v.goAPI()
	return slices.Sorted(maps.Keys(v.lines))
}

func (v inventory) add(format string, args ...any) { v.lines[fmt.Sprintf(format, args...)] = true }

func (v inventory) ask(args ...string) string {
	return drive.Execute(v.t, v.t.TempDir(), v.binary, args...).Stdout
}

var flagLine = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)`)

func (v inventory) commands(path ...string) {
	name := strings.Join(append([]string{"lecast"}, path...), " ")
	help := v.ask(append(path, "--help")...)
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		for _, flag := range match[1:] {
			if flag != "" {
				v.add("flag %s %s", name, flag)
			}
		}
	}
	if !strings.Contains(help, name+" [command]") {
		return
	}
	for line := range strings.Lines(v.ask(slices.Concat([]string{"__complete"}, path, []string{""})...)) {
		if command, _, described := strings.Cut(line, "\t"); described && command != "help" {
			v.commands(append(slices.Clip(path), command)...)
		}
	}
}

// references reads the tables of keys and of columns.
func (v inventory) references() {
	for _, page := range []string{"config", "columns"} {
		var sections []string
		for line := range strings.Lines(v.ask("reference", page)) {
			if title, ok := strings.CutPrefix(strings.TrimSpace(line), "## "); ok {
				sections = strings.Split(title, ", ")
			}
			if !strings.HasPrefix(line, "| `") {
				continue
			}
			cells := strings.Split(line, " | ")
			name := strings.Trim(cells[0], "|` ")
			for _, section := range sections {
				if page == "columns" {
					v.add("column %s %s %s", section, name, cells[1])
					continue
				}
				v.add("key %s.%s default=%s", section, name, cells[1])
				if words, ok := strings.CutPrefix(cells[2], "one of "); ok {
					for word := range strings.SplitSeq(words, ", ") {
						v.add("value %s.%s=%s", section, name, word)
					}
				}
			}
		}
	}
}

// outputs runs each command that prints JSON, and notes its exit code, its fields and its files.
func (v inventory) outputs() {
	dir := drive.Sorters(v.t, 3, 3, "")
	bug := filepath.Join(drive.Sorters(v.t, 3, 3, "101010101"), "right.aig")
	experiment := "version: 1\nparse: {left: left.aig, right: right.aig}\nreduce: {scope: none}\nexperiment: {partitionings: [maj3]}\n"
	if err := os.WriteFile(filepath.Join(dir, "experiment.yaml"), []byte(experiment), 0o666); err != nil {
		v.t.Fatal(err)
	}
	const cubes = " left.aig right.aig --set reduce.scope=none"
	for _, run := range [][2]string{
		{"planned", "check" + cubes + " --set reduce.aiger=true"},
		{"different", "check left.aig BUG"},
		{"error", "check left.aig absent.aig"},
		{"init", "init" + cubes + " --solver gophersat --set partition.kind=maj3"},
		{"sampled", "run --set sample.size=4"},
		{"estimate", "estimate" + cubes + " --solver gophersat --set partition.kind=xor2 --set sample.size=4"},
		{"status", "status"},
		{"stage", "encode"},
		{"experiment", "run -c experiment.yaml"},
		{"tune", "tune" + cubes + " --solver sim"},
		{"clean", "clean"},
	} {
		args := strings.Fields(run[1])
		if i := slices.Index(args, "BUG"); i >= 0 {
			args[i] = bug
		}
		done := drive.Execute(v.t, dir, v.binary, append(args, "--json")...)
		v.add("exit %s %d", run[0], done.Code)
		for field := range jsonFields(json.RawMessage(done.Stdout)) {
			// Whether tune has rivals depends on timing.
			if !strings.HasPrefix(field, ".rivals[") {
				v.add("json %s %s", run[0], regexp.MustCompile(`\[\d+\]`).ReplaceAllString(field, "[]"))
			}
		}
		files, _ := fs.Glob(os.DirFS(filepath.Join(dir, "artifacts")), "[a-z]*/*")
		for _, file := range files {
			v.add("file %s", file)
		}
	}
}

// jsonFields maps the path of each field to its text. That of an object or a list is empty.
func jsonFields(text json.RawMessage) map[string]string {
	fields := map[string]string{}
	var walk func(path string, text json.RawMessage)
	walk = func(path string, text json.RawMessage) {
		var object map[string]json.RawMessage
		var list []json.RawMessage
		if json.Unmarshal(text, &object) != nil && json.Unmarshal(text, &list) != nil {
			fields[path] = string(text)
			return
		}
		fields[path] = ""
		for name, value := range object {
			walk(path+"."+name, value)
		}
		for i, value := range list {
			walk(fmt.Sprintf("%s[%d]", path, i), value)
		}
	}
	walk("", text)
	delete(fields, "")
	return fields
}

// goAPI lists what the importable packages export. A type that another module
// cannot name counts as what it is made of, so it may move.
func (v inventory) goAPI() {
	public := []string{"./runner/...", "./stages/...", "./schema/..."}
	exports := map[string]string{}
	for line := range strings.Lines(drive.Execute(v.t, v.checkout, "go", append([]string{"list", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, public...)...).Stdout) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for path := range exports {
		pkg, err := loader.Import(path)
		if err != nil {
			v.t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				v.object(strings.TrimPrefix(path, module)+"."+name, object)
			}
		}
	}
}

func (v inventory) object(name string, object types.Object) {
	if constant, ok := object.(*types.Const); ok {
		v.add("go %s = %s", name, constant.Val())
		return
	}
	if _, ok := object.(*types.TypeName); !ok {
		v.add("go %s %s", name, spell(object.Type()))
		return
	}
	v.add("go %s type", name)
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			v.add("go %s.%s %s", name, method.Obj().Name(), spell(method.Type()))
		}
	}
	switch shape := object.Type().Underlying().(type) {
	case *types.Interface:
		// One line, since a new method would break every implementation.
		v.add("go %s %s", name, types.TypeString(shape, (*types.Package).Name))
	case *types.Struct:
		for i := range shape.NumFields() {
			if field := shape.Field(i); field.Exported() {
				v.add("go %s.%s %s", name, field.Name(), strings.TrimSpace(spell(field.Type())+" "+reflect.StructTag(shape.Tag(i)).Get("json")))
			}
		}
	}
}

// spell writes a type without the names of parameters, or of types that are mere numbers or text.
func spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if basic, ok := t.Underlying().(*types.Basic); ok {
			return basic.Name()
		}
		return t.Obj().Name()
	case *types.Pointer:
		return "*" + spell(t.Elem())
	case *types.Slice:
		return "[]" + spell(t.Elem())
	case *types.Map:
		return "map[" + spell(t.Key()) + "]" + spell(t.Elem())
	case *types.Signature:
		return "func" + spell(t.Params()) + spell(t.Results())
	case *types.Tuple:
		var parts []string
		for variable := range t.Variables() {
			parts = append(parts, spell(variable.Type()))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return types.TypeString(t, (*types.Package).Name)
}
