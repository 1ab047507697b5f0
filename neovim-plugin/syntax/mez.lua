require("mez.syntax")("mez")
