package kernels

import (
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

// header holds the fields of REBOL [...] that mean something to a kernel.
type header struct {
	title, group, purpose string
	params                []*param
	paramsPos             value.Pos
	edge                  engine.Edge
	needs                 []value.Value // each a file!
}

func faultAt(pos value.Pos, format string, args ...any) *value.Fault {
	return value.Errorf(value.ScriptError, "kernel", format, args...).At(pos)
}

// parseHeader reads a header's block, which is unset if the file has none.
// Errors about the kernel as a whole are put at start.
func parseHeader(block value.Value, start value.Pos) (h *header, err error) {
	h = &header{paramsPos: start}
	if block.Kind != value.Block {
		return h, nil
	}
	items := block.Items()
	for i := 0; i+1 < len(items) && err == nil; i++ {
		if items[i].Kind != value.SetWord {
			continue
		}
		switch field := items[i+1]; items[i].Word().Symbol.Value() {
		case "title":
			h.title = oneLine(field)
		case "group":
			h.group = oneLine(field)
		case "purpose":
			h.purpose = oneLine(field)
		case "params":
			h.paramsPos = items[i].Pos
			h.params, err = parseParams(field)
		case "edge":
			if h.edge, err = engine.ParseEdge(spell(field)); err != nil {
				err = faultAt(field.Pos, "%s is not an edge rule", mold.Brief(field)).Mend("use clamp, mirror, wrap or transparent")
			}
		case "needs":
			h.needs = filesIn(field)
		}
	}
	return h, err
}

func oneLine(field value.Value) string {
	if field.Kind != value.String && field.Kind != value.Word {
		return ""
	}
	return strings.Join(strings.Fields(spell(field)), " ")
}

// filesIn picks the files out of a Needs field. Real headers also list versions
// and components there.
func filesIn(field value.Value) []value.Value {
	items := []value.Value{field}
	if field.Kind == value.Block {
		items = slices.Clone(field.Items())
	}
	return slices.DeleteFunc(items, func(v value.Value) bool { return v.Kind != value.File })
}
