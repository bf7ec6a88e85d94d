package mold

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/value"
)

// scalar returns the text of a value that holds no others. If exact, no digit is lost.
func scalar(v value.Value, exact bool) string {
	switch v.Kind {
	case value.None:
		return "none"
	case value.Logic:
		return strconv.FormatBool(v.True())
	case value.Integer:
		return strconv.Itoa(int(v.Int()))
	case value.Decimal:
		return decimal(v.Dec(), exact)
	case value.Money:
		return money(v, exact)
	case value.Pair:
		x, y := v.XY()
		return fmt.Sprintf("%dx%d", x, y)
	case value.Tuple:
		var parts []string
		for _, part := range []byte(v.Parts()) {
			parts = append(parts, strconv.Itoa(int(part)))
		}
		return strings.Join(parts, ".")
	case value.Time:
		return clock(v.Duration())
	case value.Date:
		return date(v.Moment())
	case value.Datatype:
		return v.TypeName()
	}
	return "unset"
}

// decimal shows 15 significant digits, and always a point or an exponent.
func decimal(x float64, exact bool) string {
	switch {
	case math.IsNaN(x):
		return "1.#NaN"
	case math.IsInf(x, 1):
		return "1.#INF"
	case math.IsInf(x, -1):
		return "-1.#INF"
	}
	text := strconv.FormatFloat(x, 'G', 15, 64)
	if back, err := strconv.ParseFloat(text, 64); err != nil || exact && back != x {
		text = strconv.FormatFloat(x, 'G', -1, 64)
		if magnitude := math.Abs(x); 1e-4 <= magnitude && magnitude < 1e15 {
			text = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	if !strings.ContainsAny(text, ".E") {
		return text + ".0"
	}
	return strings.Replace(text, "E-0", "E-", 1)
}

func money(v value.Value, exact bool) string {
	amount := math.Abs(v.Dec())
	text := strconv.FormatFloat(amount, 'f', 2, 64)
	if back, _ := strconv.ParseFloat(text, 64); exact && back != amount {
		text = strconv.FormatFloat(amount, 'f', -1, 64)
	}
	return minus(v.Dec() < 0) + v.Currency() + "$" + text
}

func minus(negative bool) string {
	if negative {
		return "-"
	}
	return ""
}

func clock(d time.Duration) string {
	sign, d := minus(d < 0), d.Abs()
	text := fmt.Sprintf("%s%d:%02d", sign, d/time.Hour, d/time.Minute%60)
	if d%time.Minute != 0 {
		text += fmt.Sprintf(":%02d", d/time.Second%60)
	}
	if d%time.Second != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%09d", d%time.Second), "0")
	}
	return text
}

func date(m value.Moment) string {
	text := fmt.Sprintf("%d-%.3s-%04d", m.Wall.Day(), m.Wall.Month(), m.Wall.Year())
	if m.HasTime {
		text += "/" + clock(m.Clock())
	}
	if m.Zone > 0 {
		text += "+"
	}
	if m.Zone != 0 {
		text += clock(m.Zone)
	}
	return text
}

func hexadecimal(c rune) string { return fmt.Sprintf("%02X", c) }
