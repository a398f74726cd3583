//! ISO 4217's codes.
//!
//! Stored rows depend on this table. Add new codes in alphabetical order; never remove one, and
//! never change its minor units, not even from `None`.

use crate::value_object;

macro_rules! currencies {
    ($($code:ident $minor_units:expr, $name:literal;)*) => {
        /// An ISO 4217 currency, current or withdrawn. It is stored as its three letters and parses
        /// in any case, from at most 64 bytes.
        ///
        /// ```
        /// use vo_core::types::Currency;
        ///
        /// assert_eq!(" usd".parse::<Currency>()?, Currency::USD);
        /// assert_eq!(Currency::HRK.as_str(), "HRK");
        /// # Ok::<(), vo_core::Error>(())
        /// ```
        #[value_object(normalize(trim, uppercase), without(FromStr))]
        #[derive(Copy, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Currency {
            $(#[doc = $name] $code,)*
        }

        impl Currency {
            /// The number of decimals, or `None` where ISO gives none: metals, units of account and
            /// long-withdrawn currencies. [`Money`](super::Money) counts those in whole units.
            ///
            /// ```
            /// # use vo_core::types::Currency;
            /// assert_eq!(Currency::KWD.minor_units(), Some(3));
            /// assert_eq!(Currency::XAU.minor_units(), None);
            /// ```
            #[must_use]
            pub const fn minor_units(self) -> Option<u8> {
                match self {
                    $(Self::$code => $minor_units,)*
                }
            }
        }
    };
}

currencies! {
    ADP None, "Andorran Peseta, withdrawn";
    AED Some(2), "UAE Dirham";
    AFA None, "Afghani, withdrawn";
    AFN Some(2), "Afghani";
    ALK None, "Old Lek, withdrawn";
    ALL Some(2), "Lek";
    AMD Some(2), "Armenian Dram";
    ANG Some(2), "Netherlands Antillean Guilder, withdrawn";
    AOA Some(2), "Kwanza";
    AOK None, "Kwanza, withdrawn";
    AON None, "New Kwanza, withdrawn";
    AOR None, "Kwanza Reajustado, withdrawn";
    ARA None, "Austral, withdrawn";
    ARP None, "Peso Argentino, withdrawn";
    ARS Some(2), "Argentine Peso";
    ARY None, "Peso, withdrawn";
    ATS None, "Schilling, withdrawn";
    AUD Some(2), "Australian Dollar";
    AWG Some(2), "Aruban Florin";
    AYM None, "Azerbaijan Manat, withdrawn";
    AZM None, "Azerbaijanian Manat, withdrawn";
    AZN Some(2), "Azerbaijan Manat";
    BAD None, "Dinar, withdrawn";
    BAM Some(2), "Convertible Mark";
    BBD Some(2), "Barbados Dollar";
    BDT Some(2), "Taka";
    BEC None, "Convertible Franc, withdrawn";
    BEF None, "Belgian Franc, withdrawn";
    BEL None, "Financial Franc, withdrawn";
    BGJ None, "Lev A/52, withdrawn";
    BGK None, "Lev A/62, withdrawn";
    BGL None, "Lev, withdrawn";
    BGN Some(2), "Bulgarian Lev, withdrawn";
    BHD Some(3), "Bahraini Dinar";
    BIF Some(0), "Burundi Franc";
    BMD Some(2), "Bermudian Dollar";
    BND Some(2), "Brunei Dollar";
    BOB Some(2), "Boliviano";
    BOP None, "Peso boliviano, withdrawn";
    BOV Some(2), "Mvdol";
    BRB None, "Cruzeiro, withdrawn";
    BRC None, "Cruzado, withdrawn";
    BRE None, "Cruzeiro, withdrawn";
    BRL Some(2), "Brazilian Real";
    BRN None, "New Cruzado, withdrawn";
    BRR None, "Cruzeiro Real, withdrawn";
    BSD Some(2), "Bahamian Dollar";
    BTN Some(2), "Ngultrum";
    BUK None, "Kyat, withdrawn";
    BWP Some(2), "Pula";
    BYB None, "Belarusian Ruble, withdrawn";
    BYN Some(2), "Belarusian Ruble";
    BYR Some(0), "Belarusian Ruble, withdrawn";
    BZD Some(2), "Belize Dollar";
    CAD Some(2), "Canadian Dollar";
    CDF Some(2), "Congolese Franc";
    CHC None, "WIR Franc (for electronic), withdrawn";
    CHE Some(2), "WIR Euro";
    CHF Some(2), "Swiss Franc";
    CHW Some(2), "WIR Franc";
    CLF Some(4), "Unidad de Fomento";
    CLP Some(0), "Chilean Peso";
    CNY Some(2), "Yuan Renminbi";
    COP Some(2), "Colombian Peso";
    COU Some(2), "Unidad de Valor Real";
    CRC Some(2), "Costa Rican Colon";
    CSD None, "Serbian Dinar, withdrawn";
    CSJ None, "Krona A/53, withdrawn";
    CSK None, "Koruna, withdrawn";
    CUC Some(2), "Peso Convertible, withdrawn";
    CUP Some(2), "Cuban Peso";
    CVE Some(2), "Cabo Verde Escudo";
    CYP None, "Cyprus Pound, withdrawn";
    CZK Some(2), "Czech Koruna";
    DDM None, "Mark der DDR, withdrawn";
    DEM None, "Deutsche Mark, withdrawn";
    DJF Some(0), "Djibouti Franc";
    DKK Some(2), "Danish Krone";
    DOP Some(2), "Dominican Peso";
    DZD Some(2), "Algerian Dinar";
    ECS None, "Sucre, withdrawn";
    ECV None, "Unidad de Valor Constante (UVC), withdrawn";
    EEK None, "Kroon, withdrawn";
    EGP Some(2), "Egyptian Pound";
    ERN Some(2), "Nakfa";
    ESA None, "Spanish Peseta, withdrawn";
    ESB None, "Convertible Peseta Account, withdrawn";
    ESP None, "Spanish Peseta, withdrawn";
    ETB Some(2), "Ethiopian Birr";
    EUR Some(2), "Euro";
    FIM None, "Markka, withdrawn";
    FJD Some(2), "Fiji Dollar";
    FKP Some(2), "Falkland Islands Pound";
    FRF None, "French Franc, withdrawn";
    GBP Some(2), "Pound Sterling";
    GEK None, "Georgian Coupon, withdrawn";
    GEL Some(2), "Lari";
    GHC None, "Cedi, withdrawn";
    GHP None, "Ghana Cedi, withdrawn";
    GHS Some(2), "Ghana Cedi";
    GIP Some(2), "Gibraltar Pound";
    GMD Some(2), "Dalasi";
    GNE None, "Syli, withdrawn";
    GNF Some(0), "Guinean Franc";
    GNS None, "Syli, withdrawn";
    GQE None, "Ekwele, withdrawn";
    GRD None, "Drachma, withdrawn";
    GTQ Some(2), "Quetzal";
    GWE None, "Guinea Escudo, withdrawn";
    GWP None, "Guinea-Bissau Peso, withdrawn";
    GYD Some(2), "Guyana Dollar";
    HKD Some(2), "Hong Kong Dollar";
    HNL Some(2), "Lempira";
    HRD None, "Croatian Dinar, withdrawn";
    HRK Some(2), "Kuna, withdrawn";
    HTG Some(2), "Gourde";
    HUF Some(2), "Forint";
    IDR Some(2), "Rupiah";
    IEP None, "Irish Pound, withdrawn";
    ILP None, "Pound, withdrawn";
    ILR None, "Old Shekel, withdrawn";
    ILS Some(2), "New Israeli Sheqel";
    INR Some(2), "Indian Rupee";
    IQD Some(3), "Iraqi Dinar";
    IRR Some(2), "Iranian Rial";
    ISJ None, "Old Krona, withdrawn";
    ISK Some(0), "Iceland Krona";
    ITL None, "Italian Lira, withdrawn";
    JMD Some(2), "Jamaican Dollar";
    JOD Some(3), "Jordanian Dinar";
    JPY Some(0), "Yen";
    KES Some(2), "Kenyan Shilling";
    KGS Some(2), "Som";
    KHR Some(2), "Riel";
    KMF Some(0), "Comorian Franc";
    KPW Some(2), "North Korean Won";
    KRW Some(0), "Won";
    KWD Some(3), "Kuwaiti Dinar";
    KYD Some(2), "Cayman Islands Dollar";
    KZT Some(2), "Tenge";
    LAJ None, "Pathet Lao Kip, withdrawn";
    LAK Some(2), "Lao Kip";
    LBP Some(2), "Lebanese Pound";
    LKR Some(2), "Sri Lanka Rupee";
    LRD Some(2), "Liberian Dollar";
    LSL Some(2), "Loti";
    LSM None, "Loti, withdrawn";
    LTL Some(2), "Lithuanian Litas, withdrawn";
    LTT None, "Talonas, withdrawn";
    LUC None, "Luxembourg Convertible Franc, withdrawn";
    LUF None, "Luxembourg Franc, withdrawn";
    LUL None, "Luxembourg Financial Franc, withdrawn";
    LVL Some(2), "Latvian Lats, withdrawn";
    LVR None, "Latvian Ruble, withdrawn";
    LYD Some(3), "Libyan Dinar";
    MAD Some(2), "Moroccan Dirham";
    MDL Some(2), "Moldovan Leu";
    MGA Some(2), "Malagasy Ariary";
    MGF None, "Malagasy Franc, withdrawn";
    MKD Some(2), "Denar";
    MLF None, "Mali Franc, withdrawn";
    MMK Some(2), "Kyat";
    MNT Some(2), "Tugrik";
    MOP Some(2), "Pataca";
    MRO Some(2), "Ouguiya, withdrawn";
    MRU Some(2), "Ouguiya";
    MTL None, "Maltese Lira, withdrawn";
    MTP None, "Maltese Pound, withdrawn";
    MUR Some(2), "Mauritius Rupee";
    MVQ None, "Maldive Rupee, withdrawn";
    MVR Some(2), "Rufiyaa";
    MWK Some(2), "Malawi Kwacha";
    MXN Some(2), "Mexican Peso";
    MXP None, "Mexican Peso, withdrawn";
    MXV Some(2), "Mexican Unidad de Inversion (UDI)";
    MYR Some(2), "Malaysian Ringgit";
    MZE None, "Mozambique Escudo, withdrawn";
    MZM None, "Mozambique Metical, withdrawn";
    MZN Some(2), "Mozambique Metical";
    NAD Some(2), "Namibia Dollar";
    NGN Some(2), "Naira";
    NIC None, "Cordoba, withdrawn";
    NIO Some(2), "Cordoba Oro";
    NLG None, "Netherlands Guilder, withdrawn";
    NOK Some(2), "Norwegian Krone";
    NPR Some(2), "Nepalese Rupee";
    NZD Some(2), "New Zealand Dollar";
    OMR Some(3), "Rial Omani";
    PAB Some(2), "Balboa";
    PEH None, "Sol, withdrawn";
    PEI None, "Inti, withdrawn";
    PEN Some(2), "Sol";
    PES None, "Sol, withdrawn";
    PGK Some(2), "Kina";
    PHP Some(2), "Philippine Peso";
    PKR Some(2), "Pakistan Rupee";
    PLN Some(2), "Zloty";
    PLZ None, "Zloty, withdrawn";
    PTE None, "Portuguese Escudo, withdrawn";
    PYG Some(0), "Guarani";
    QAR Some(2), "Qatari Rial";
    RHD None, "Rhodesian Dollar, withdrawn";
    ROK None, "Leu A/52, withdrawn";
    ROL None, "Old Leu, withdrawn";
    RON Some(2), "Romanian Leu";
    RSD Some(2), "Serbian Dinar";
    RUB Some(2), "Russian Ruble";
    RUR None, "Russian Ruble, withdrawn";
    RWF Some(0), "Rwanda Franc";
    SAR Some(2), "Saudi Riyal";
    SBD Some(2), "Solomon Islands Dollar";
    SCR Some(2), "Seychelles Rupee";
    SDD None, "Sudanese Dinar, withdrawn";
    SDG Some(2), "Sudanese Pound";
    SDP None, "Sudanese Pound, withdrawn";
    SEK Some(2), "Swedish Krona";
    SGD Some(2), "Singapore Dollar";
    SHP Some(2), "Saint Helena Pound";
    SIT None, "Tolar, withdrawn";
    SKK None, "Slovak Koruna, withdrawn";
    SLE Some(2), "Leone";
    SLL Some(2), "Leone, withdrawn";
    SOS Some(2), "Somali Shilling";
    SRD Some(2), "Surinam Dollar";
    SRG None, "Surinam Guilder, withdrawn";
    SSP Some(2), "South Sudanese Pound";
    STD Some(2), "Dobra, withdrawn";
    STN Some(2), "Dobra";
    SUR None, "Rouble, withdrawn";
    SVC Some(2), "El Salvador Colon";
    SYP Some(2), "Syrian Pound";
    SZL Some(2), "Lilangeni";
    THB Some(2), "Baht";
    TJR None, "Tajik Ruble, withdrawn";
    TJS Some(2), "Somoni";
    TMM None, "Turkmenistan Manat, withdrawn";
    TMT Some(2), "Turkmenistan New Manat";
    TND Some(3), "Tunisian Dinar";
    TOP Some(2), "Pa’anga";
    TPE None, "Timor Escudo, withdrawn";
    TRL None, "Old Turkish Lira, withdrawn";
    TRY Some(2), "Turkish Lira";
    TTD Some(2), "Trinidad and Tobago Dollar";
    TWD Some(2), "New Taiwan Dollar";
    TZS Some(2), "Tanzanian Shilling";
    UAH Some(2), "Hryvnia";
    UAK None, "Karbovanet, withdrawn";
    UGS None, "Uganda Shilling, withdrawn";
    UGW None, "Old Shilling, withdrawn";
    UGX Some(0), "Uganda Shilling";
    USD Some(2), "US Dollar";
    USN Some(2), "US Dollar (Next day)";
    USS Some(2), "US Dollar (Same day), withdrawn";
    UYI Some(0), "Uruguay Peso en Unidades Indexadas (UI)";
    UYN None, "Old Uruguay Peso, withdrawn";
    UYP None, "Uruguayan Peso, withdrawn";
    UYU Some(2), "Peso Uruguayo";
    UYW Some(4), "Unidad Previsional";
    UZS Some(2), "Uzbekistan Sum";
    VEB None, "Bolivar, withdrawn";
    VED Some(2), "Bolívar Soberano";
    VEF Some(2), "Bolívar, withdrawn";
    VES Some(2), "Bolívar Soberano";
    VNC None, "Old Dong, withdrawn";
    VND Some(0), "Dong";
    VUV Some(0), "Vatu";
    WST Some(2), "Tala";
    XAD Some(2), "Arab Accounting Dinar";
    XAF Some(0), "CFA Franc BEAC";
    XAG None, "Silver";
    XAU None, "Gold";
    XBA None, "Bond Markets Unit European Composite Unit (EURCO)";
    XBB None, "Bond Markets Unit European Monetary Unit (E.M.U.-6)";
    XBC None, "Bond Markets Unit European Unit of Account 9 (E.U.A.-9)";
    XBD None, "Bond Markets Unit European Unit of Account 17 (E.U.A.-17)";
    XCD Some(2), "East Caribbean Dollar";
    XCG Some(2), "Caribbean Guilder";
    XDR None, "SDR (Special Drawing Right)";
    XEU None, "European Currency Unit (E.C.U), withdrawn";
    XFO None, "Gold-Franc, withdrawn";
    XFU None, "UIC-Franc, withdrawn";
    XOF Some(0), "CFA Franc BCEAO";
    XPD None, "Palladium";
    XPF Some(0), "CFP Franc";
    XPT None, "Platinum";
    XRE None, "RINET Funds Code, withdrawn";
    XSU None, "Sucre";
    XTS None, "Reserved for testing";
    XUA None, "ADB Unit of Account";
    XXX None, "No currency";
    YDD None, "Yemeni Dinar, withdrawn";
    YER Some(2), "Yemeni Rial";
    YUD None, "New Yugoslavian Dinar, withdrawn";
    YUM None, "New Dinar, withdrawn";
    YUN None, "Yugoslavian Dinar, withdrawn";
    ZAL None, "Financial Rand, withdrawn";
    ZAR Some(2), "Rand";
    ZMK Some(2), "Zambian Kwacha, withdrawn";
    ZMW Some(2), "Zambian Kwacha";
    ZRN None, "New Zaire, withdrawn";
    ZRZ None, "Zaire, withdrawn";
    ZWC None, "Rhodesian Dollar, withdrawn";
    ZWD None, "Zimbabwe Dollar, withdrawn";
    ZWG Some(2), "Zimbabwe Gold";
    ZWL Some(2), "Zimbabwe Dollar, withdrawn";
    ZWN None, "Zimbabwe Dollar (new), withdrawn";
    ZWR None, "Zimbabwe Dollar, withdrawn";
}
