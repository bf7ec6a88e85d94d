package rebcode_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"io/fs"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rcimg/rcimg/rebcode"
	"github.com/rcimg/rcimg/series"
)

func TestValuesGoInAndComeBack(t *testing.T) {
	script := load(`same: func [v] [:v]`, rebcode.Options{})
	for _, want := range []any{
		nil, true, -7, 0.1, "é", image.Pt(-1, 2), color.NRGBA{1, 2, 3, 4}, []any{1, []any{"a", nil}},
		[]byte{1}, []int32{1, 2}, []float64{0.5}, image.NewNRGBA(image.Rect(0, 0, 2, 1)),
	} {
		if got, err := script.Call(t.Context(), "same", want); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%#v came back as %#v, %v", want, got, err)
		}
	}
}

func TestGet(t *testing.T) {
	script := load(`o: context [c: #"A" w: 'word t: 1:30 rest: next make vector! [integer! 8 [1 2]]]`, rebcode.Options{})
	want := map[string]any{"c": 65, "w": "word", "t": "1:30", "rest": []int32{2}}
	if got, err := script.Get(t.Context(), "O"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, %v", got, err)
	}
}

func TestSharedMemory(t *testing.T) {
	script := load(`paint: func [img] [img/1: 9.9.9]  grow: func [s] [append s 7]`, rebcode.Options{})
	whole := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	spare, vector := []byte{1, 2}, series.NewVector(series.Uint8, 1)
	_, errImage := script.Call(t.Context(), "paint", whole)
	_, errBytes := script.Call(t.Context(), "grow", spare[:1])
	_, errVector := script.Call(t.Context(), "grow", vector)
	if err := errors.Join(errImage, errBytes, errVector); err != nil {
		t.Fatal(err)
	}
	if whole.Pix[0] != 9 || spare[1] != 2 || !reflect.DeepEqual(vector.Integers(), []int32{0, 7}) {
		t.Errorf("got %v, %v and %v", whole.Pix, spare, vector.Integers())
	}
}

func TestMisuseIsAnError(t *testing.T) {
	script := load(`
		same: func [v] [:v]  stop: does [quit]
		ring: func [/local b] [append/only b: copy [] b]
		bomb: func [/local b] [b: [1] loop 80 [b: reduce [b b]]]`, rebcode.Options{Limits: rebcode.Limits{Memory: 1 << 20}})
	for want, call := range map[string][]any{
		"no function named absent": {"absent"},
		"at most 1":                {"same", 1, 2},
		"32 bits":                  {"same", int64(1) << 40},
		"chan int":                 {"same", make(chan int)},
		"nil *series.Vector":       {"same", (*series.Vector)(nil)},
		"more pixels":              {"same", image.White},
		"needs a Call":             {"same", rebcode.Func{}},
		"quit":                     {"stop"},
		"nested":                   {"ring"},
		"memory limit":             {"bomb"},
	} {
		_, err := script.Call(t.Context(), call[0].(string), call[1:]...)
		if e, ok := errors.AsType[*rebcode.Error](err); !ok || !strings.Contains(e.Message, want) {
			t.Errorf("%s gave %v, want %q", call[0], err, want)
		}
	}
	for _, o := range []rebcode.Options{{Engine: "steam"}, {Threads: -1}, {Limits: rebcode.Limits{Steps: -1}}} {
		if _, err := rebcode.Load(t.Context(), "a.r", nil, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func TestErrorsOfGoReachBothSides(t *testing.T) {
	broken := errors.New("broken")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	script := load(`caught: does [get in disarm try [fail] 'arg1]  raised: does [fail]  spin: does [try [stop] forever []]`,
		rebcode.Options{Globals: map[string]any{
			"fail": rebcode.Func{Call: func(context.Context, []any) (any, error) { return nil, broken }},
			"stop": rebcode.Func{Call: func(context.Context, []any) (any, error) { cancel(); return nil, nil }},
		}})
	if got, err := script.Call(ctx, "caught"); got != "broken" {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := script.Call(ctx, "raised"); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if _, err := script.Call(ctx, "spin"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFilesAreReadOnly(t *testing.T) {
	script := load(`do %./lib/a.r  spoil: does [write %lib/a.r ""]  escape: does [read %../a.r]`,
		rebcode.Options{Files: fstest.MapFS{"lib/a.r": {Data: []byte("n: 3")}}})
	if n, err := script.Get(t.Context(), "n"); n != 3 {
		t.Errorf("got %v, %v", n, err)
	}
	if _, err := script.Call(t.Context(), "spoil"); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	if _, err := script.Call(t.Context(), "escape"); err == nil {
		t.Error("read a file outside")
	}
}
