package mold

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

func (w *writer) series(v value.Value) {
	switch {
	case w.All && (v.Index() > 0 || !w.hasLiteral(v)):
		w.made(v.Kind, func() {
			w.content(v.At(0))
			if v.Index() > 0 {
				w.write(" ", strconv.Itoa(v.Index()+1))
			}
		})
	case v.Kind == value.Image || v.Kind == value.Vector || v.Kind == value.Hash || v.Kind == value.List:
		w.made(v.Kind, func() { w.content(v) })
	default:
		w.literal(v)
	}
}

// hasLiteral reports whether the plain form of a series loads back as it.
func (w *writer) hasLiteral(v value.Value) bool {
	switch {
	case v.Kind == value.Block || v.Kind == value.Paren || v.Kind == value.String || v.Kind == value.Binary:
		return true
	case v.Kind.IsPath():
		items := v.Items()
		return len(items) > 1 && (items[0].Kind == value.Word || items[0].Kind == value.GetWord) &&
			!slices.ContainsFunc(items, func(step value.Value) bool {
				return !value.TypesOf(value.Word, value.GetWord, value.Integer, value.Paren).Has(step.Kind)
			})
	case !v.Kind.IsText():
		return false
	}
	plain := writer{budget: w.budget}
	plain.literal(v)
	back, err := syntax.NewScanner(&syntax.Source{Text: plain.out.String()}, w.budget).Next()
	return err == nil && back.Kind == v.Kind && slices.Equal(back.Chars(), v.Chars())
}

// content writes what make needs for a series.
func (w *writer) content(v value.Value) {
	switch {
	case v.Kind.IsBlock():
		w.literal(v.As(value.Block))
	case v.Kind.IsText():
		w.quoted(v.Chars())
	case v.Kind == value.Binary:
		w.literal(v)
	case v.Kind == value.Vector:
		w.write("[", vectorTypes[v.Vector().Element()], " [")
		w.each(v, " ", w.mold)
		w.write("]]")
	case w.All:
		w.image(v)
	default:
		w.write("[")
		w.image(v)
		w.write("]")
	}
}

var vectorTypes = map[series.Element]string{
	series.Int32: "integer! 32", series.Int16: "integer! 16", series.Int8: "integer! 8",
	series.Uint16: "unsigned integer! 16", series.Uint8: "unsigned integer! 8",
	series.Float64: "decimal! 64", series.Float32: "decimal! 32",
}

func (w *writer) literal(v value.Value) {
	switch v.Kind {
	case value.Block, value.Paren:
		brackets := "[]"
		if v.Kind == value.Paren {
			brackets = "()"
		}
		w.write(brackets[:1])
		w.within(v.Values(), func() { w.lines(v.Items(), true) })
		w.write(brackets[1:])
	case value.Path, value.SetPath, value.LitPath:
		if v.Kind == value.LitPath {
			w.write("'")
		}
		w.within(v.Values(), func() { w.each(v, "/", w.mold) })
		if v.Kind == value.SetPath {
			w.write(":")
		}
	case value.String:
		w.quoted(v.Chars())
	case value.Binary:
		w.binary(v.Octets())
	case value.Tag:
		w.write("<")
		w.chars(v.Chars())
		w.write(">")
	case value.Issue:
		w.write("#")
		w.chars(v.Chars())
	case value.File:
		if w.write("%"); v.Len() == 0 {
			w.write(`""`)
		}
		fallthrough
	default:
		w.percentEncoded(v.Chars())
	}
}

func (w *writer) percentEncoded(chars []rune) {
	for _, c := range chars {
		switch {
		case w.stopped():
			return
		case unicode.IsSpace(c) || unicode.IsControl(c) || strings.ContainsRune(`%[](){}";\`, c):
			for _, b := range []byte(string(c)) {
				w.write("%", hexadecimal(rune(b)))
			}
		default:
			w.out.WriteRune(c)
		}
	}
}

// quoted writes a short, simple string in quotes and any other in braces.
func (w *writer) quoted(chars []rune) {
	const longest = 50
	braces := len(chars) > longest || slices.Contains(chars, '"') || strings.Count(string(chars), "\n") >= 3
	marks, paired := `""`, true
	if braces {
		marks, paired = "{}", w.balanced(chars)
	}
	w.write(marks[:1])
	for _, c := range chars {
		if w.stopped() {
			return
		}
		if braces && c == '\n' {
			w.write("\n")
		} else {
			w.escaped(c, !paired && (c == '{' || c == '}'))
		}
	}
	w.write(marks[1:])
}

func (w *writer) balanced(chars []rune) bool {
	depth := 0
	for i := 0; i < len(chars) && depth >= 0 && !w.stopped(); i++ {
		if chars[i] == '{' {
			depth++
		} else if chars[i] == '}' {
			depth--
		}
	}
	return depth == 0
}

func (w *writer) binary(data []byte) { w.bytes(len(data), func(i int) byte { return data[i] }) }

func (w *writer) bytes(n int, at func(int) byte) {
	mark, perLine := "#{", 32
	switch w.Base {
	case 2:
		mark, perLine = "2#{", 8
	case 64:
		mark, perLine = "64#{", 45
	}
	w.write(mark)
	var line, digits []byte
	for i := 0; i < n && !w.stopped(); i += len(line) {
		if n > perLine {
			w.write("\n")
		}
		line = line[:0]
		for k := range min(perLine, n-i) {
			line = append(line, at(i+k))
		}
		digits = AppendDigits(digits[:0], line, w.Base)
		w.out.Write(digits)
	}
	if n > perLine {
		w.write("\n")
	}
	w.write("}")
}

// AppendDigits appends data in base 2 or 64, and otherwise in base 16.
func AppendDigits(digits, data []byte, base int) []byte {
	switch base {
	case 64:
		return base64.StdEncoding.AppendEncode(digits, data)
	case 2:
		for _, b := range data {
			digits = fmt.Appendf(digits, "%08b", b)
		}
		return digits
	}
	return fmt.Appendf(digits, "%X", data)
}

// image writes the size, the colours and, unless it is opaque, the alpha.
func (w *writer) image(v value.Value) {
	width, height := v.Size()
	pix := v.Image().Bytes()[4*(v.Image().Len()-v.Len()):]
	w.write(fmt.Sprintf("%dx%d ", width, height))
	w.bytes(3*width*height, func(i int) byte { return pix[i/3*4+i%3] })
	for i := 0; i < width*height && !w.stopped(); i++ {
		if pix[4*i+3] != 0xFF {
			w.write(" ")
			w.bytes(width*height, func(i int) byte { return pix[4*i+3] })
			return
		}
	}
}
