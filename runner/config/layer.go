package config

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/stages"
)

// Layer is some checked settings. Later layers override earlier ones.
type Layer []setting

type setting struct {
	key   string
	value reflect.Value
	// adds says that the value extends a list, and does not replace it.
	adds bool
}

// over returns the setting's value, given the one before it, which may be missing.
func (s setting) over(earlier reflect.Value) reflect.Value {
	if s.adds && earlier.IsValid() {
		return reflect.ValueOf(stages.List(earlier.String() + s.value.String()))
	}
	return s.value
}

// Repeats reports whether the option is a [stages.List].
func (o Option) Repeats() bool { return o.kind == listType }

// Add extends a [stages.List] by one item from the command line, as it is typed.
func (o Option) Add(text string) (Layer, error) {
	if text == "" {
		return nil, errors.New("it is empty")
	}
	return Layer{{o.Key, reflect.ValueOf(stages.NewList(text)), true}}, nil
}

// Has reports whether the layer sets key.
func (l Layer) Has(key string) bool {
	return slices.ContainsFunc(l, func(s setting) bool { return s.key == key })
}

// Set reads one setting from the command line. A list is YAML, and its outer
// brackets may be left out. Anything else is taken as typed.
func (options Options) Set(key, text string) (Layer, error) {
	option := options.Find(key)
	if option == nil {
		return nil, options.unknown(key)
	}
	node := scalar(text)
	if isList(option.kind) {
		if !strings.HasPrefix(text, "[") {
			text = "[" + bitNames().ReplaceAllString(text, `$1"$2"`) + "]"
		}
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			return nil, fmt.Errorf("%s must be %s; it is %q", key, option.Valid(), text)
		}
		if node = document.Content[0]; checkAliases(node) != nil {
			return nil, fmt.Errorf("%s has aliases that repeat too much", key)
		}
	}
	layer, err := option.Read(node, ".")
	if at := (lineError{}); errors.As(err, &at) {
		err = at.error
	}
	return layer, err
}

// bitNames matches a list's item such as op[0], which YAML would take for the start of another list.
var bitNames = lazy.Regexp(`(^|, *)([A-Za-z_][\w.$/]*(?:\[[\d:]+\])+)`)

// Build returns the struct that the defaults and the layers describe.
//
// Viper only ever sees values that are already checked and typed. Left to read
// the YAML, it would fold the case of keys, drop empty ones and convert weakly.
func Build[T any](layers ...Layer) T {
	var built T
	options, settings := Declared(reflect.TypeFor[T](), ""), viper.New()
	for _, option := range options {
		if option.Default == "" {
			continue
		}
		layer, err := options.Set(option.Key, option.Default)
		if err != nil {
			panic(fmt.Sprintf("config: bad default: %v", err))
		}
		settings.SetDefault(option.Key, layer[0].value.Interface())
	}
	for _, s := range slices.Concat(layers...) {
		settings.Set(s.key, s.over(reflect.ValueOf(settings.Get(s.key))).Interface())
	}
	for _, option := range options {
		if value := settings.Get(option.Key); value != nil {
			reflect.ValueOf(&built).Elem().FieldByIndex(option.field).Set(reflect.ValueOf(value))
		}
	}
	return built
}

// Changes returns the layer that turns before into after.
func Changes[T any](before, after T) Layer {
	var layer Layer
	was, is := reflect.ValueOf(before), reflect.ValueOf(after)
	for _, option := range Declared(reflect.TypeFor[T](), "") {
		value := is.FieldByIndex(option.field)
		if !reflect.DeepEqual(was.FieldByIndex(option.field).Interface(), value.Interface()) && option.Text(was) != option.Text(is) {
			layer = append(layer, setting{key: option.Key, value: value})
		}
	}
	return layer
}

// Render writes a layer as the YAML of a file in the folder base.
func (options Options) Render(layer Layer, base string) ([]byte, error) {
	root := &yaml.Node{Kind: yaml.MappingNode}
	for _, option := range options {
		var value reflect.Value
		for _, s := range layer {
			if s.key == option.Key {
				value = s.over(value)
			}
		}
		if !value.IsValid() {
			continue
		}
		value = option.movePaths(value, func(path string) string { return relative(base, path) })
		node := root
		for name := range strings.SplitSeq(option.Key, ".") {
			// Options come section by section, so an open section is the last entry.
			if n := len(node.Content); n == 0 || node.Content[n-2].Value != name {
				node.Content = append(node.Content, scalar(name), &yaml.Node{Kind: yaml.MappingNode})
			}
			node = node.Content[len(node.Content)-1]
		}
		*node = *encode(value)
	}
	if len(root.Content) == 0 {
		return nil, nil
	}
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(root), encoder.Close())
	return text.Bytes(), err
}

// movePaths returns a value with each of its paths changed.
func (o Option) movePaths(value reflect.Value, move func(string) string) reflect.Value {
	switch {
	case o.path == "file" && o.Repeats():
		paths := stages.List(value.String()).Items()
		for i := range paths {
			paths[i] = move(paths[i])
		}
		return reflect.ValueOf(stages.NewList(paths...))
	case o.path == "file" && value.String() != "" || o.path == "program" && strings.ContainsRune(value.String(), filepath.Separator):
		return reflect.ValueOf(move(value.String())).Convert(value.Type())
	}
	return value
}

// relative spells path as a file in base must. A path outside base becomes
// absolute, since ".." would mean something else behind a symbolic link.
func relative(base, path string) string {
	base, baseErr := filepath.Abs(base)
	absolute, err := filepath.Abs(path)
	if err != nil || baseErr != nil {
		return path
	}
	if inside, err := filepath.Rel(base, absolute); err == nil && filepath.IsLocal(inside) {
		return "." + string(filepath.Separator) + inside
	}
	return absolute
}
