package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

const channels = "rgba"

// decimalArguments are the arguments of pixel that a formula knows by name.
func decimalArguments() []string { return strings.Fields("r g b a x y width height") }

func isChannel(name string) bool { return len(name) == 1 && strings.Contains(channels, name) }

// known returns the value of a name that the formula did not define, or nil.
func (g *generator) known(t token) *expr {
	if slices.Contains(decimalArguments(), t.text) {
		g.arguments[t.text] = true
		return &expr{variable: t.text, whole: !isChannel(t.text)}
	}
	if t.text == "pi" {
		return literal(math.Pi)
	}
	if e := g.constant(t); e != nil {
		return e
	}
	if f := g.neighbour(t); f != nil {
		return f.of(literal(0), literal(0))
	}
	return nil
}

// isConstant reports whether name comes from --set. Like all of a kernel's
// parameters, those ignore letter case.
func (g *generator) isConstant(name string) bool {
	_, ok := g.constants[strings.ToLower(name)]
	return ok && !slices.Contains(decimalArguments(), name)
}

func (g *generator) constant(t token) *expr {
	if !g.isConstant(t.text) {
		return nil
	}
	name := strings.ToLower(t.text)
	if !isName(name) || slices.Contains(reservedWords(), name) {
		t.fail("give the constant another name", "%s cannot be the name of a kernel's parameter", name)
	}
	x, ok := parseNumber(strings.TrimSpace(g.constants[name]))
	if !ok {
		t.fail(fmt.Sprintf("write it as in --set %s=0.5", name), "%s must be a number, not %q", name, g.constants[name])
	}
	g.params[name] = x
	return &expr{variable: name}
}

// neighbour returns the function of dx and dy that reads a channel such as g or
// b2, or nil if t names no channel.
func (g *generator) neighbour(t token) *function {
	if t.text == "" || !isChannel(t.text[:1]) {
		return nil
	}
	channel, suffix := t.text[:1], t.text[1:]
	if suffix != "" {
		if len(suffix) > 1 || suffix < "2" || suffix > "9" {
			return nil
		}
		if input := int(suffix[0] - '0'); g.inputs > 0 && input > g.inputs {
			t.fail("name each further image with --with", "%s reads image %d, which was not given", t.text, input)
		}
	}
	return &function{names: t.text, params: "dx dy", emit: func(g *generator, to string, args []*expr) {
		g.read(to, "src"+suffix, channel, args[0], args[1])
	}}
}

// read computes one channel of the pixel at an offset from the current one.
func (g *generator) read(to, image, channel string, dx, dy *expr) {
	g.arguments[image] = true
	dx, dy = g.operand(dx), g.operand(dy)
	near := g.scratch("near")
	if dx.whole && dy.whole {
		g.line("pick.xy %s %s %s %s", near, image, g.wholePlace("x", dx), g.wholePlace("y", dy))
	} else {
		g.line("sample %s %s %s %s", near, image, g.place("x", dx), g.place("y", dy))
	}
	var parts []string
	for _, c := range channels {
		parts = append(parts, g.scratch("near-"+string(c)))
	}
	g.line("unpack %s %s", strings.Join(parts, " "), near)
	g.line("set %s %s  to-dec %[1]s  div.d %[1]s 255.0", to, g.scratch("near-"+channel))
}

// origin returns the integer copy of x or y, which no assignment changes.
func (g *generator) origin(axis string) string {
	g.origins[axis] = true
	return g.scratch("pixel-" + axis)
}

func (g *generator) wholePlace(axis string, offset *expr) string {
	if offset.isLiteral() && offset.number == 0 {
		return g.origin(axis)
	}
	place := g.scratch("near-" + axis)
	g.line("set %s %s  add.i %[1]s %[3]s", place, g.origin(axis), g.integer(offset))
	return place
}

func (g *generator) place(axis string, offset *expr) string {
	place := g.temporary()
	g.line("set %s %s  to-dec %[1]s  add.d %[1]s %[3]s", place, g.origin(axis), offset)
	return place
}

// unknown fails on a name, suggesting the nearest of those that it could be.
func (g *generator) unknown(t token, what, remedy string, others []string) {
	names := slices.Concat(decimalArguments(), []string{"pi"}, slices.Sorted(maps.Keys(g.constants)), others)
	if ours := habit(what, t.text); ours != "" {
		remedy = ours + "; otherwise " + remedy
	} else if near := value.Nearest(t.text, slices.Values(names)); near != "" {
		remedy = fmt.Sprintf("did you mean %s? Otherwise %s", near, remedy)
	}
	t.fail(remedy, "unknown %s %s", what, t.text)
}
