package config

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/stages"
)

var (
	durationType = reflect.TypeFor[time.Duration]()
	listType     = reflect.TypeFor[stages.List]()
)

// isList reports whether the option's value is written as a YAML list.
func isList(t reflect.Type) bool { return t == listType || t.Kind() == reflect.Slice && !isText(t) }

// bounds is an interval of numbers. An end that is left out is infinite.
type bounds struct {
	low, high         string
	openLow, openHigh bool
}

func parseBounds(text string) bounds {
	if text == "" {
		return bounds{}
	}
	low, high, _ := strings.Cut(text[1:len(text)-1], ",")
	return bounds{low, high, text[0] == '(', text[len(text)-1] == ')'}
}

func (b bounds) hold(x float64) bool {
	low, noLow := strconv.ParseFloat(b.low, 64)
	high, noHigh := strconv.ParseFloat(b.high, 64)
	return (noLow != nil || x > low || x == low && !b.openLow) && (noHigh != nil || x < high || x == high && !b.openHigh)
}

func (b bounds) String() string {
	var limits []string
	add := func(end string, isOpen bool, open, closed string) {
		if end != "" && isOpen {
			limits = append(limits, open+end)
		} else if end != "" {
			limits = append(limits, closed+end)
		}
	}
	add(b.low, b.openLow, "above ", "at least ")
	add(b.high, b.openHigh, "below ", "at most ")
	return strings.Join(limits, " and ")
}

// IsSwitch reports whether the option is true or false.
func (o Option) IsSwitch() bool { return o.kind.Kind() == reflect.Bool }

// Valid describes the values that the option takes.
func (o Option) Valid() string { return o.describe(o.kind) }

func (o Option) describe(t reflect.Type) string {
	limits := ""
	if text := o.bounds.String(); text != "" {
		limits = ", " + text
	}
	switch zero := reflect.Zero(t); {
	case t == durationType:
		return units.DurationSyntax
	case isText(t):
		return "text"
	case t == listType:
		return "a list, each item text"
	case t.Kind() == reflect.Slice:
		return "a list, each item " + o.describe(t.Elem())
	case len(o.OneOf) > 0:
		return "one of " + strings.Join(o.OneOf, ", ")
	case t.Kind() == reflect.Bool:
		return "true or false"
	case zero.CanInt():
		return "a whole number" + limits
	case zero.CanUint():
		return "a whole number, at least 0"
	case zero.CanFloat():
		return "a number" + limits
	}
	return "text"
}

// decode reads a node as the option's type. Scalars are parsed from their text,
// so YAML's own typing never turns a truth table into a number.
func (o Option) decode(node *yaml.Node, t reflect.Type) (reflect.Value, error) {
	node = Resolve(node)
	value := reflect.New(t).Elem()
	switch {
	case t == listType && node.Kind == yaml.SequenceNode:
		items, err := o.decode(node, reflect.TypeFor[[]string]())
		for _, item := range items.Seq2() {
			if item.String() == "" || strings.ContainsRune(item.String(), 0) {
				return value, At(node, fmt.Errorf("%s has an item that is empty, or has a NUL", o.Key))
			}
			value.SetString(value.String() + string(stages.NewList(item.String())))
		}
		return value, err
	case isList(t) && node.Kind == yaml.SequenceNode:
		for _, item := range node.Content {
			element, err := o.decode(item, t.Elem())
			if err != nil {
				return value, err
			}
			value = reflect.Append(value, element)
		}
		return value, nil
	case isList(t) || node.Kind != yaml.ScalarNode || node.Tag == "!!null":
	case isText(t):
		if err := value.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(node.Value)); err != nil {
			return value, At(node, fmt.Errorf("%s: %w", o.Key, err))
		}
		return value, nil
	case o.scan(node.Value, value):
		return value, nil
	}
	return value, At(node, fmt.Errorf("%s must be %s; it is %s", o.Key, o.Valid(), found(node)))
}

// scan parses text into value, and reports whether it is valid.
func (o Option) scan(text string, value reflect.Value) bool {
	switch {
	case value.Type() == durationType:
		duration, err := units.ParseDuration(text)
		value.SetInt(int64(duration))
		return err == nil
	case value.Kind() == reflect.Bool:
		var truth bool
		err := (&yaml.Node{Kind: yaml.ScalarNode, Value: text}).Decode(&truth)
		value.SetBool(truth)
		return err == nil && slices.Contains(strings.Fields("true false yes no on off"), strings.ToLower(text))
	case value.CanInt():
		n, err := strconv.ParseInt(text, base(text), value.Type().Bits())
		value.SetInt(n)
		return err == nil && o.bounds.hold(float64(n))
	case value.CanUint():
		n, err := strconv.ParseUint(text, base(text), value.Type().Bits())
		value.SetUint(n)
		return err == nil && o.bounds.hold(float64(n))
	case value.CanFloat():
		x, err := strconv.ParseFloat(text, 64)
		value.SetFloat(x)
		return err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) && o.bounds.hold(x)
	}
	value.SetString(text)
	return len(o.OneOf) == 0 || slices.Contains(o.OneOf, text)
}

// base allows YAML's 0x1f and 0o17. A mere leading 0 does not mean octal.
func base(text string) int {
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0o") {
		return 0
	}
	return 10
}

func found(node *yaml.Node) string {
	switch {
	case node.Kind == yaml.SequenceNode:
		return "a list"
	case node.Kind == yaml.MappingNode:
		return "a mapping"
	case node.Tag == "!!null":
		return "empty"
	}
	return strconv.Quote(node.Value)
}

// encode is the inverse of decode.
func encode(value reflect.Value) *yaml.Node {
	if marshaler, ok := value.Interface().(encoding.TextMarshaler); ok {
		text, _ := marshaler.MarshalText() // a parameter always has a text form
		return scalar(string(text))
	}
	if value.Type() == listType {
		value = reflect.ValueOf(stages.List(value.String()).Items())
	}
	switch value.Kind() {
	case reflect.Slice:
		list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
		for i := range value.Len() {
			list.Content = append(list.Content, encode(value.Index(i)))
		}
		return list
	case reflect.String:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value.String()}
	}
	return scalar(fmt.Sprint(value.Interface()))
}

func scalar(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if text == "" {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}
