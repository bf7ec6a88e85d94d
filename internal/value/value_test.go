package value_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// numbered returns a series of each storage, with a way to set and get item i as an integer.
func numbered() map[string]accessor {
	return map[string]accessor{
		"block": {value.NewBlock(),
			func(v value.Value, i int, n int32) { v.Values().Items[i] = value.NewInteger(n) },
			func(v value.Value, i int) int32 { return v.Item(i).Int() }},
		"string": {value.NewString(""),
			func(v value.Value, i int, n int32) { v.Runes().Items[i] = n },
			func(v value.Value, i int) int32 { return v.Item(i).Int() }},
		"image": {value.NewSeries(value.Image, series.NewImage(1000, 0)),
			func(v value.Value, i int, n int32) { v.Image().Set(i, uint32(n)) },
			func(v value.Value, i int) int32 { return int32(v.Image().At(i)) }},
		"vector": {value.NewVector(series.Float32, 0),
			func(v value.Value, i int, n int32) { v.Vector().SetDecimal(i, float64(n)) },
			func(v value.Value, i int) int32 { return int32(v.Item(i).Dec()) }},
	}
}

type accessor struct {
	series value.Value
	set    func(v value.Value, i int, n int32)
	get    func(v value.Value, i int) int32
}

// The sizes straddle the length at which edits start to go in pieces.
func TestSpliceAndCopyAgreeWithSlices(t *testing.T) {
	for name, a := range numbered() {
		budget, random := value.NewBudget(value.Limits{Memory: 1 << 30}), rand.New(rand.NewPCG(1, 2))
		defer budget.Start(t.Context())()
		var want []int32
		for range 10 {
			at := random.IntN(len(want) + 1)
			drop, added := random.IntN(len(want)-at+1), make([]int32, []int{0, 1, 70_000, 200_001}[random.IntN(4)])
			if err := budget.Splice(a.series, at, drop, len(added)); err != nil {
				t.Fatal(err)
			}
			for i := range added {
				added[i] = random.Int32N(1 << 20)
				a.set(a.series, at+i, added[i])
			}
			want = slices.Replace(want, at, at+drop, added...)
			twin, err := budget.Copy(a.series, value.MaxLength)
			if err != nil || twin.Len() != len(want) {
				t.Fatalf("%s: %d items, want %d: %v", name, twin.Len(), len(want), err)
			}
			for i, n := range want {
				if a.get(twin, i) != n {
					t.Fatalf("%s: item %d is wrong after Splice(%d, %d, %d)", name, i, at, drop, len(added))
				}
			}
			if name == "image" && (a.series.Image().Width() != 1000 || len(want) >= 1000 && twin.Image().Width() != 1000) {
				t.Fatal("the image's width changed")
			}
		}
	}
}

func idOf(err error) string {
	if f := value.AsFault(err); f != nil {
		return f.ID
	}
	return ""
}

func TestMemoryCountsOnlyWhatIsLive(t *testing.T) {
	budget := value.NewBudget(value.Limits{Memory: 10 << 20})
	kept, err := budget.NewImage(1024, 1024) // 4 MiB
	for range 10 {
		if err == nil {
			_, err = budget.Copy(kept, kept.Len())
		}
	}
	for range 50_000 {
		if err == nil {
			_, err = budget.Copy(kept, 100)
		}
	}
	if err != nil {
		t.Fatalf("garbage was counted: %v", err)
	}
	second, err := budget.Copy(kept, kept.Len())
	if _, refusal := budget.Copy(kept, kept.Len()); err != nil || idOf(refusal) != "max-memory" {
		t.Errorf("a second image gave %v, and a third %v", err, refusal)
	}
	runtime.KeepAlive(second)
	runtime.KeepAlive(kept)
}

func TestRefusalsComeBeforeTheAllocation(t *testing.T) {
	budget := value.NewBudget(value.Limits{Memory: 1 << 20})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, image := budget.NewImage(20_000, 20_000)
	block := budget.Splice(value.NewBlock(), 0, 0, 50_000_000)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; idOf(image) != "max-memory" || idOf(block) != "max-memory" || taken > 1<<20 {
		t.Errorf("got %v and %v, after allocating %d bytes", image, block, taken)
	}
}

func TestAwaitLeavesWorkBehindOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	budget, release := value.NewBudget(value.Limits{}), make(chan int)
	defer close(release)
	defer budget.Start(ctx)()
	if _, err := value.Await(budget, 1<<30, func() int { cancel(); return <-release }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestClonerKeepsSharingAndCycles(t *testing.T) {
	text, fields := value.NewString("ab"), new(value.Context)
	*fields.Add("name").Slot = text
	ring := value.NewBlock(text.At(1), fields.Words[0].Word(value.Word))
	ring.Values().Items = append(ring.Values().Items, ring)

	c := value.NewCloner(t.Context())
	twin := c.Value(ring)
	c.Finish()
	twin.Item(0).Runes().Items[1] = 'X'
	if got := twin.Item(1).Word().Slot.Text(); got != "aX" || twin.Item(0).Text() != "X" || text.Text() != "ab" {
		t.Errorf("the copy's word holds %q, and the original %q", got, text.Text())
	}
	if twin.Item(2).Values() != twin.Values() || twin.Values() == ring.Values() {
		t.Error("the copy does not contain itself")
	}
}

func TestNearest(t *testing.T) {
	names := []string{"add.i", "add.d", "return", "length?"}
	for word, want := range map[string]string{"ad.i": "add.i", "RETRUN": "return", "length": "length?", "x": "", "width": ""} {
		if got := value.Nearest(word, slices.Values(names)); got != want {
			t.Errorf("%s gave %q, want %q", word, got, want)
		}
	}
}
