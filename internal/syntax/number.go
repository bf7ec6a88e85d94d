package syntax

import (
	"math"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

const digits = "0123456789"

func isDigits(s string) bool { return s != "" && strings.Trim(s, digits) == "" }

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

// isNumeric reports whether a token begins as only the forms of Scalar do.
func isNumeric(token string) bool {
	token, _ = cutSign(token)
	if currency, _, ok := strings.Cut(token, "$"); ok && isCurrency(currency) {
		return true
	}
	if token != "" && (token[0] == '.' || token[0] == ',') {
		token = token[1:]
	}
	return token != "" && isDigits(token[:1])
}

func isCurrency(s string) bool {
	return len(s) <= 3 && strings.Trim(strings.ToUpper(s), "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// Scalar reads a whole token as a number, money, pair, tuple, time or date.
// A whole number too large for an integer! is a decimal!.
func Scalar(token string) (value.Value, bool) {
	for _, read := range []func(string) (value.Value, bool){integer, decimal, money, pair, tuple, clock, date} {
		if v, ok := read(token); ok {
			return v, true
		}
	}
	return value.Value{}, false
}

func integer(token string) (value.Value, bool) {
	n, err := strconv.ParseInt(strings.ReplaceAll(token, "'", ""), 10, 32)
	return value.NewInteger(int32(n)), err == nil
}

func decimal(token string) (value.Value, bool) {
	switch strings.ToUpper(token) {
	case "1.#INF":
		return value.NewDecimal(math.Inf(1)), true
	case "-1.#INF":
		return value.NewDecimal(math.Inf(-1)), true
	case "1.#NAN":
		return value.NewDecimal(math.NaN()), true
	}
	if strings.Trim(token, digits+"+-.,'eE") != "" {
		return value.Value{}, false
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.ReplaceAll(token, "'", ""), ",", "."), 64)
	return value.NewDecimal(x), err == nil
}

func money(token string) (value.Value, bool) {
	token, negative := cutSign(token)
	currency, amount, _ := strings.Cut(token, "$")
	v, ok := decimal(amount)
	if negative {
		v = value.NewDecimal(-v.Dec())
	}
	return value.NewMoney(strings.ToUpper(currency), v.Dec()), ok && isCurrency(currency) && !strings.Contains(amount, "#")
}

func pair(token string) (value.Value, bool) {
	left, right, _ := strings.Cut(strings.ToLower(token), "x")
	x, okX := integer(left)
	y, okY := integer(right)
	return value.NewPair(x.Int(), y.Int()), okX && okY
}

// MaxTuple is the most parts that a tuple! has.
const MaxTuple = 10

func tuple(token string) (value.Value, bool) {
	var parts []byte
	for part := range strings.SplitSeq(token, ".") {
		n, err := strconv.ParseUint("0"+part, 10, 8)
		if err != nil || len(parts) == MaxTuple {
			return value.Value{}, false
		}
		parts = append(parts, byte(n))
	}
	return value.NewTuple(parts...), len(parts) >= 3 && token[0] != '.'
}
