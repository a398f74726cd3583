//! The marks that may stand for a currency: its symbols where it is at home.

use super::Currency;

/// Whether `mark` is empty or holds only the currency's code, one of its symbols, or both.
///
/// A symbol may carry the country's letters on either side, as in `US$` and `$CA`.
pub fn stands_for(mark: &str, currency: Currency) -> bool {
    let (written, code) = (simplified(mark), currency.as_str().to_ascii_lowercase());
    let is_symbol = |text: &str| symbols(currency).any(|symbol| simplified(symbol) == text);
    let is_qualified = |letters: &str| {
        [written.strip_prefix(letters), written.strip_suffix(letters)]
            .into_iter()
            .flatten()
            .any(|symbol| is_symbol(symbol) && (letters == code || !symbol.contains(char::is_alphabetic)))
    };
    if let [letter] = mark.as_bytes() {
        // In the other case a lone letter may be a multiplier, as in `5k`.
        return symbols(currency).any(|symbol| symbol.trim_end_matches('.').as_bytes() == [*letter]);
    }
    mark.is_empty()
        || written == code
        || is_symbol(&written)
        || is_qualified(&code)
        || is_qualified(&code[..2])
}

/// Whether the dot at the end of `text` belongs to a symbol.
pub fn ends_with_dotted_symbol(text: &str, currency: Currency) -> bool {
    let text = text.to_lowercase();
    symbols(currency).any(|symbol| symbol.ends_with('.') && text.ends_with(&symbol.to_lowercase()))
}

fn simplified(mark: &str) -> String {
    mark.replace(|c: char| c == '.' || c.is_whitespace(), "").to_lowercase()
}

fn symbols(currency: Currency) -> impl Iterator<Item = &'static str> {
    use Currency::*;
    let symbols = match currency {
        AED => "د.إ. Dh Dhs.",
        AFN => "؋",
        ALL => "Lekë Lek L",
        AMD => "֏ դր.",
        ANG => "NAf. ƒ",
        AOA => "Kz",
        ARS | BBD | BMD | BND | BSD | BZD | CLP | COP | CUC | CUP | FJD | GYD | HKD => "$",
        AUD => "$ A$",
        AWG => "Afl. ƒ",
        AZN => "₼",
        BAM => "KM КМ",
        BDT => "৳ Tk.",
        BGN => "лв.",
        BHD => "د.ب. BD",
        BIF => "FBu",
        BOB => "Bs.",
        BRL => "R$",
        BTN => "Nu.",
        BWP => "P",
        BYN => "Br руб. р.",
        CAD => "$ C$",
        CDF => "FC",
        CHF => "Fr. SFr.",
        CNY => "¥ 元 RMB",
        CRC => "₡",
        CVE => "Esc.",
        CZK => "Kč",
        DEM => "DM",
        DJF => "Fdj",
        DKK => "kr. Dkr.",
        DOP => "$ RD$",
        DZD => "DA د.ج.",
        EGP => "£ E£ LE ج.م.",
        ERN => "Nfk",
        ETB => "Br ብር",
        EUR => "€ euro euros",
        FKP | GIP | SHP | SSP => "£",
        GBP => "£ ₤",
        GEL => "₾",
        GHS => "₵ GH¢",
        GMD => "D",
        GNF => "FG",
        GTQ => "Q",
        HNL | MDL => "L",
        HRK => "kn",
        HTG => "G",
        HUF => "Ft",
        IDR => "Rp.",
        ILS => "₪ NIS",
        INR => "₹ Rs. ₨ रु. रू र",
        IQD => "د.ع.",
        IRR => "ریال ريال ﷼",
        ISK => "kr. Ikr.",
        JMD | KYD | LRD | MOP | MXN | NZD | SBD | SRD | TTD | WST | ZWL => "$",
        JOD => "د.أ. د.ا. JD",
        JPY => "¥ 円",
        KES => "Ksh.",
        KGS => "сом \u{20c0}",
        KHR => "៛",
        KMF => "CF",
        KPW => "₩",
        KRW => "₩ 원",
        KWD => "د.ك. KD",
        KZT => "₸",
        LAK => "₭",
        LBP => "ل.ل. L£",
        LKR => "Rs. රු.",
        LSL => "M",
        LYD => "د.ل. LD",
        MAD => "د.م. DH",
        MGA => "Ar",
        MKD => "den. ден.",
        MMK | PGK => "K",
        MNT => "₮",
        MRU => "UM أ.م.",
        MUR => "Rs.",
        MVR => "Rf ރ.",
        MWK => "MK",
        MYR => "RM",
        MZN => "MTn MT",
        NAD => "$ N$",
        NGN => "₦",
        NIO => "C$",
        NOK => "kr. Nkr.",
        NPR => "Rs. नेरू रू",
        OMR => "ر.ع.",
        PAB => "B/.",
        PEN => "S/.",
        PHP => "₱",
        PKR => "Rs. ₨ ر",
        PLN => "zł zl",
        PYG => "Gs. ₲",
        QAR => "ر.ق. QR",
        RON => "lei",
        RSD => "din. дин.",
        RUB => "₽ руб. р. рублей рубля рубль",
        RWF => "RF",
        SAR => "ر.س. SR \u{20c1}",
        SCR => "SR Rs.",
        SDG => "ج.س.",
        SEK => "kr. Skr.",
        SGD => "$ S$",
        SLE | SLL => "Le",
        SOS => "S",
        STN => "Db",
        SYP => "LS ل.س. £",
        SZL => "E",
        THB => "฿ บาท",
        TJS => "сом.",
        TMT => "m.",
        TND => "DT د.ت.",
        TOP => "T$",
        TRY => "₺ TL",
        TWD => "$ NT$ 元",
        TZS => "TSh",
        UAH => "₴ грн.",
        UGX => "USh",
        USD => "$ U$S",
        UYU => "$ $U",
        UZS => "so'm сўм",
        VES => "Bs.S Bs.",
        VND => "₫ đ VNĐ",
        VUV => "VT",
        XAF => "FCFA",
        XCD => "$ EC$",
        XCG => "Cg.",
        XOF => "FCFA CFA",
        XPF => "FCFP CFPF",
        XXX => "¤",
        YER => "ر.ي.",
        ZAR => "R",
        ZMW => "K ZK",
        ZWG => "ZiG",
        _ => "",
    };
    symbols.split_whitespace()
}
