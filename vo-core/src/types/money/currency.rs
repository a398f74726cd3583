//! ISO 4217's codes.
//!
//! Stored rows depend on this table. Add new codes in alphabetical order; never remove one, and
//! never change its minor units, not even from `None`.

use crate::value_object;

macro_rules! currencies {
    ($($code:ident $minor_units:expr, $number:expr, $name:literal;)*) => {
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

            /// Its English name in ISO 4217, such as `Pound Sterling`. A later release may follow a renaming.
            #[must_use]
            pub fn name(self) -> &'static str {
                let description = match self {
                    $(Self::$code => $name,)*
                };
                description.trim_end_matches(", withdrawn")
            }

            /// Its ISO 4217 number, such as 978 for `EUR`; print it with `{:03}`. A currency may share
            /// it with the one that it replaced. `None` for `XFO`, `XFU` and `XRE`, which never had one.
            #[must_use]
            pub const fn numeric_code(self) -> Option<u16> {
                match self {
                    $(Self::$code => $number,)*
                }
            }
        }
    };
}

// The code, its minor units, its number and its name.
currencies! {
    ADP None, Some(20), "Andorran Peseta, withdrawn";
    AED Some(2), Some(784), "UAE Dirham";
    AFA None, Some(4), "Afghani, withdrawn";
    AFN Some(2), Some(971), "Afghani";
    ALK None, Some(8), "Old Lek, withdrawn";
    ALL Some(2), Some(8), "Lek";
    AMD Some(2), Some(51), "Armenian Dram";
    ANG Some(2), Some(532), "Netherlands Antillean Guilder, withdrawn";
    AOA Some(2), Some(973), "Kwanza";
    AOK None, Some(24), "Kwanza, withdrawn";
    AON None, Some(24), "New Kwanza, withdrawn";
    AOR None, Some(982), "Kwanza Reajustado, withdrawn";
    ARA None, Some(32), "Austral, withdrawn";
    ARP None, Some(32), "Peso Argentino, withdrawn";
    ARS Some(2), Some(32), "Argentine Peso";
    ARY None, Some(32), "Peso, withdrawn";
    ATS None, Some(40), "Schilling, withdrawn";
    AUD Some(2), Some(36), "Australian Dollar";
    AWG Some(2), Some(533), "Aruban Florin";
    AYM None, Some(945), "Azerbaijan Manat, withdrawn";
    AZM None, Some(31), "Azerbaijanian Manat, withdrawn";
    AZN Some(2), Some(944), "Azerbaijan Manat";
    BAD None, Some(70), "Dinar, withdrawn";
    BAM Some(2), Some(977), "Convertible Mark";
    BBD Some(2), Some(52), "Barbados Dollar";
    BDT Some(2), Some(50), "Taka";
    BEC None, Some(993), "Convertible Franc, withdrawn";
    BEF None, Some(56), "Belgian Franc, withdrawn";
    BEL None, Some(992), "Financial Franc, withdrawn";
    BGJ None, Some(100), "Lev A/52, withdrawn";
    BGK None, Some(100), "Lev A/62, withdrawn";
    BGL None, Some(100), "Lev, withdrawn";
    BGN Some(2), Some(975), "Bulgarian Lev, withdrawn";
    BHD Some(3), Some(48), "Bahraini Dinar";
    BIF Some(0), Some(108), "Burundi Franc";
    BMD Some(2), Some(60), "Bermudian Dollar";
    BND Some(2), Some(96), "Brunei Dollar";
    BOB Some(2), Some(68), "Boliviano";
    BOP None, Some(68), "Peso boliviano, withdrawn";
    BOV Some(2), Some(984), "Mvdol";
    BRB None, Some(76), "Cruzeiro, withdrawn";
    BRC None, Some(76), "Cruzado, withdrawn";
    BRE None, Some(76), "Cruzeiro, withdrawn";
    BRL Some(2), Some(986), "Brazilian Real";
    BRN None, Some(76), "New Cruzado, withdrawn";
    BRR None, Some(987), "Cruzeiro Real, withdrawn";
    BSD Some(2), Some(44), "Bahamian Dollar";
    BTN Some(2), Some(64), "Ngultrum";
    BUK None, Some(104), "Kyat, withdrawn";
    BWP Some(2), Some(72), "Pula";
    BYB None, Some(112), "Belarusian Ruble, withdrawn";
    BYN Some(2), Some(933), "Belarusian Ruble";
    BYR Some(0), Some(974), "Belarusian Ruble, withdrawn";
    BZD Some(2), Some(84), "Belize Dollar";
    CAD Some(2), Some(124), "Canadian Dollar";
    CDF Some(2), Some(976), "Congolese Franc";
    CHC None, Some(948), "WIR Franc (for electronic), withdrawn";
    CHE Some(2), Some(947), "WIR Euro";
    CHF Some(2), Some(756), "Swiss Franc";
    CHW Some(2), Some(948), "WIR Franc";
    CLF Some(4), Some(990), "Unidad de Fomento";
    CLP Some(0), Some(152), "Chilean Peso";
    CNY Some(2), Some(156), "Yuan Renminbi";
    COP Some(2), Some(170), "Colombian Peso";
    COU Some(2), Some(970), "Unidad de Valor Real";
    CRC Some(2), Some(188), "Costa Rican Colon";
    CSD None, Some(891), "Serbian Dinar, withdrawn";
    CSJ None, Some(203), "Krona A/53, withdrawn";
    CSK None, Some(200), "Koruna, withdrawn";
    CUC Some(2), Some(931), "Peso Convertible, withdrawn";
    CUP Some(2), Some(192), "Cuban Peso";
    CVE Some(2), Some(132), "Cabo Verde Escudo";
    CYP None, Some(196), "Cyprus Pound, withdrawn";
    CZK Some(2), Some(203), "Czech Koruna";
    DDM None, Some(278), "Mark der DDR, withdrawn";
    DEM None, Some(276), "Deutsche Mark, withdrawn";
    DJF Some(0), Some(262), "Djibouti Franc";
    DKK Some(2), Some(208), "Danish Krone";
    DOP Some(2), Some(214), "Dominican Peso";
    DZD Some(2), Some(12), "Algerian Dinar";
    ECS None, Some(218), "Sucre, withdrawn";
    ECV None, Some(983), "Unidad de Valor Constante (UVC), withdrawn";
    EEK None, Some(233), "Kroon, withdrawn";
    EGP Some(2), Some(818), "Egyptian Pound";
    ERN Some(2), Some(232), "Nakfa";
    ESA None, Some(996), "Spanish Peseta, withdrawn";
    ESB None, Some(995), "\"A\" Account (convertible Peseta Account), withdrawn";
    ESP None, Some(724), "Spanish Peseta, withdrawn";
    ETB Some(2), Some(230), "Ethiopian Birr";
    EUR Some(2), Some(978), "Euro";
    FIM None, Some(246), "Markka, withdrawn";
    FJD Some(2), Some(242), "Fiji Dollar";
    FKP Some(2), Some(238), "Falkland Islands Pound";
    FRF None, Some(250), "French Franc, withdrawn";
    GBP Some(2), Some(826), "Pound Sterling";
    GEK None, Some(268), "Georgian Coupon, withdrawn";
    GEL Some(2), Some(981), "Lari";
    GHC None, Some(288), "Cedi, withdrawn";
    GHP None, Some(939), "Ghana Cedi, withdrawn";
    GHS Some(2), Some(936), "Ghana Cedi";
    GIP Some(2), Some(292), "Gibraltar Pound";
    GMD Some(2), Some(270), "Dalasi";
    GNE None, Some(324), "Syli, withdrawn";
    GNF Some(0), Some(324), "Guinean Franc";
    GNS None, Some(324), "Syli, withdrawn";
    GQE None, Some(226), "Ekwele, withdrawn";
    GRD None, Some(300), "Drachma, withdrawn";
    GTQ Some(2), Some(320), "Quetzal";
    GWE None, Some(624), "Guinea Escudo, withdrawn";
    GWP None, Some(624), "Guinea-Bissau Peso, withdrawn";
    GYD Some(2), Some(328), "Guyana Dollar";
    HKD Some(2), Some(344), "Hong Kong Dollar";
    HNL Some(2), Some(340), "Lempira";
    HRD None, Some(191), "Croatian Dinar, withdrawn";
    HRK Some(2), Some(191), "Kuna, withdrawn";
    HTG Some(2), Some(332), "Gourde";
    HUF Some(2), Some(348), "Forint";
    IDR Some(2), Some(360), "Rupiah";
    IEP None, Some(372), "Irish Pound, withdrawn";
    ILP None, Some(376), "Pound, withdrawn";
    ILR None, Some(376), "Old Shekel, withdrawn";
    ILS Some(2), Some(376), "New Israeli Sheqel";
    INR Some(2), Some(356), "Indian Rupee";
    IQD Some(3), Some(368), "Iraqi Dinar";
    IRR Some(2), Some(364), "Iranian Rial";
    ISJ None, Some(352), "Old Krona, withdrawn";
    ISK Some(0), Some(352), "Iceland Krona";
    ITL None, Some(380), "Italian Lira, withdrawn";
    JMD Some(2), Some(388), "Jamaican Dollar";
    JOD Some(3), Some(400), "Jordanian Dinar";
    JPY Some(0), Some(392), "Yen";
    KES Some(2), Some(404), "Kenyan Shilling";
    KGS Some(2), Some(417), "Som";
    KHR Some(2), Some(116), "Riel";
    KMF Some(0), Some(174), "Comorian Franc";
    KPW Some(2), Some(408), "North Korean Won";
    KRW Some(0), Some(410), "Won";
    KWD Some(3), Some(414), "Kuwaiti Dinar";
    KYD Some(2), Some(136), "Cayman Islands Dollar";
    KZT Some(2), Some(398), "Tenge";
    LAJ None, Some(418), "Pathet Lao Kip, withdrawn";
    LAK Some(2), Some(418), "Lao Kip";
    LBP Some(2), Some(422), "Lebanese Pound";
    LKR Some(2), Some(144), "Sri Lanka Rupee";
    LRD Some(2), Some(430), "Liberian Dollar";
    LSL Some(2), Some(426), "Loti";
    LSM None, Some(426), "Loti, withdrawn";
    LTL Some(2), Some(440), "Lithuanian Litas, withdrawn";
    LTT None, Some(440), "Talonas, withdrawn";
    LUC None, Some(989), "Luxembourg Convertible Franc, withdrawn";
    LUF None, Some(442), "Luxembourg Franc, withdrawn";
    LUL None, Some(988), "Luxembourg Financial Franc, withdrawn";
    LVL Some(2), Some(428), "Latvian Lats, withdrawn";
    LVR None, Some(428), "Latvian Ruble, withdrawn";
    LYD Some(3), Some(434), "Libyan Dinar";
    MAD Some(2), Some(504), "Moroccan Dirham";
    MDL Some(2), Some(498), "Moldovan Leu";
    MGA Some(2), Some(969), "Malagasy Ariary";
    MGF None, Some(450), "Malagasy Franc, withdrawn";
    MKD Some(2), Some(807), "Denar";
    MLF None, Some(466), "Mali Franc, withdrawn";
    MMK Some(2), Some(104), "Kyat";
    MNT Some(2), Some(496), "Tugrik";
    MOP Some(2), Some(446), "Pataca";
    MRO Some(2), Some(478), "Ouguiya, withdrawn";
    MRU Some(2), Some(929), "Ouguiya";
    MTL None, Some(470), "Maltese Lira, withdrawn";
    MTP None, Some(470), "Maltese Pound, withdrawn";
    MUR Some(2), Some(480), "Mauritius Rupee";
    MVQ None, Some(462), "Maldive Rupee, withdrawn";
    MVR Some(2), Some(462), "Rufiyaa";
    MWK Some(2), Some(454), "Malawi Kwacha";
    MXN Some(2), Some(484), "Mexican Peso";
    MXP None, Some(484), "Mexican Peso, withdrawn";
    MXV Some(2), Some(979), "Mexican Unidad de Inversion (UDI)";
    MYR Some(2), Some(458), "Malaysian Ringgit";
    MZE None, Some(508), "Mozambique Escudo, withdrawn";
    MZM None, Some(508), "Mozambique Metical, withdrawn";
    MZN Some(2), Some(943), "Mozambique Metical";
    NAD Some(2), Some(516), "Namibia Dollar";
    NGN Some(2), Some(566), "Naira";
    NIC None, Some(558), "Cordoba, withdrawn";
    NIO Some(2), Some(558), "Cordoba Oro";
    NLG None, Some(528), "Netherlands Guilder, withdrawn";
    NOK Some(2), Some(578), "Norwegian Krone";
    NPR Some(2), Some(524), "Nepalese Rupee";
    NZD Some(2), Some(554), "New Zealand Dollar";
    OMR Some(3), Some(512), "Rial Omani";
    PAB Some(2), Some(590), "Balboa";
    PEH None, Some(604), "Sol, withdrawn";
    PEI None, Some(604), "Inti, withdrawn";
    PEN Some(2), Some(604), "Sol";
    PES None, Some(604), "Sol, withdrawn";
    PGK Some(2), Some(598), "Kina";
    PHP Some(2), Some(608), "Philippine Peso";
    PKR Some(2), Some(586), "Pakistan Rupee";
    PLN Some(2), Some(985), "Zloty";
    PLZ None, Some(616), "Zloty, withdrawn";
    PTE None, Some(620), "Portuguese Escudo, withdrawn";
    PYG Some(0), Some(600), "Guarani";
    QAR Some(2), Some(634), "Qatari Rial";
    RHD None, Some(716), "Rhodesian Dollar, withdrawn";
    ROK None, Some(642), "Leu A/52, withdrawn";
    ROL None, Some(642), "Old Leu, withdrawn";
    RON Some(2), Some(946), "Romanian Leu";
    RSD Some(2), Some(941), "Serbian Dinar";
    RUB Some(2), Some(643), "Russian Ruble";
    RUR None, Some(810), "Russian Ruble, withdrawn";
    RWF Some(0), Some(646), "Rwanda Franc";
    SAR Some(2), Some(682), "Saudi Riyal";
    SBD Some(2), Some(90), "Solomon Islands Dollar";
    SCR Some(2), Some(690), "Seychelles Rupee";
    SDD None, Some(736), "Sudanese Dinar, withdrawn";
    SDG Some(2), Some(938), "Sudanese Pound";
    SDP None, Some(736), "Sudanese Pound, withdrawn";
    SEK Some(2), Some(752), "Swedish Krona";
    SGD Some(2), Some(702), "Singapore Dollar";
    SHP Some(2), Some(654), "Saint Helena Pound";
    SIT None, Some(705), "Tolar, withdrawn";
    SKK None, Some(703), "Slovak Koruna, withdrawn";
    SLE Some(2), Some(925), "Leone";
    SLL Some(2), Some(694), "Leone, withdrawn";
    SOS Some(2), Some(706), "Somali Shilling";
    SRD Some(2), Some(968), "Surinam Dollar";
    SRG None, Some(740), "Surinam Guilder, withdrawn";
    SSP Some(2), Some(728), "South Sudanese Pound";
    STD Some(2), Some(678), "Dobra, withdrawn";
    STN Some(2), Some(930), "Dobra";
    SUR None, Some(810), "Rouble, withdrawn";
    SVC Some(2), Some(222), "El Salvador Colon";
    SYP Some(2), Some(760), "Syrian Pound";
    SZL Some(2), Some(748), "Lilangeni";
    THB Some(2), Some(764), "Baht";
    TJR None, Some(762), "Tajik Ruble, withdrawn";
    TJS Some(2), Some(972), "Somoni";
    TMM None, Some(795), "Turkmenistan Manat, withdrawn";
    TMT Some(2), Some(934), "Turkmenistan New Manat";
    TND Some(3), Some(788), "Tunisian Dinar";
    TOP Some(2), Some(776), "Pa’anga";
    TPE None, Some(626), "Timor Escudo, withdrawn";
    TRL None, Some(792), "Old Turkish Lira, withdrawn";
    TRY Some(2), Some(949), "Turkish Lira";
    TTD Some(2), Some(780), "Trinidad and Tobago Dollar";
    TWD Some(2), Some(901), "New Taiwan Dollar";
    TZS Some(2), Some(834), "Tanzanian Shilling";
    UAH Some(2), Some(980), "Hryvnia";
    UAK None, Some(804), "Karbovanet, withdrawn";
    UGS None, Some(800), "Uganda Shilling, withdrawn";
    UGW None, Some(800), "Old Shilling, withdrawn";
    UGX Some(0), Some(800), "Uganda Shilling";
    USD Some(2), Some(840), "US Dollar";
    USN Some(2), Some(997), "US Dollar (Next day)";
    USS Some(2), Some(998), "US Dollar (Same day), withdrawn";
    UYI Some(0), Some(940), "Uruguay Peso en Unidades Indexadas (UI)";
    UYN None, Some(858), "Old Uruguay Peso, withdrawn";
    UYP None, Some(858), "Uruguayan Peso, withdrawn";
    UYU Some(2), Some(858), "Peso Uruguayo";
    UYW Some(4), Some(927), "Unidad Previsional";
    UZS Some(2), Some(860), "Uzbekistan Sum";
    VEB None, Some(862), "Bolivar, withdrawn";
    VED Some(2), Some(926), "Bolívar Soberano";
    VEF Some(2), Some(937), "Bolívar, withdrawn";
    VES Some(2), Some(928), "Bolívar Soberano";
    VNC None, Some(704), "Old Dong, withdrawn";
    VND Some(0), Some(704), "Dong";
    VUV Some(0), Some(548), "Vatu";
    WST Some(2), Some(882), "Tala";
    XAD Some(2), Some(396), "Arab Accounting Dinar";
    XAF Some(0), Some(950), "CFA Franc BEAC";
    XAG None, Some(961), "Silver";
    XAU None, Some(959), "Gold";
    XBA None, Some(955), "Bond Markets Unit European Composite Unit (EURCO)";
    XBB None, Some(956), "Bond Markets Unit European Monetary Unit (E.M.U.-6)";
    XBC None, Some(957), "Bond Markets Unit European Unit of Account 9 (E.U.A.-9)";
    XBD None, Some(958), "Bond Markets Unit European Unit of Account 17 (E.U.A.-17)";
    XCD Some(2), Some(951), "East Caribbean Dollar";
    XCG Some(2), Some(532), "Caribbean Guilder";
    XDR None, Some(960), "SDR (Special Drawing Right)";
    XEU None, Some(954), "European Currency Unit (E.C.U), withdrawn";
    XFO None, None, "Gold-Franc, withdrawn";
    XFU None, None, "UIC-Franc, withdrawn";
    XOF Some(0), Some(952), "CFA Franc BCEAO";
    XPD None, Some(964), "Palladium";
    XPF Some(0), Some(953), "CFP Franc";
    XPT None, Some(962), "Platinum";
    XRE None, None, "RINET Funds Code, withdrawn";
    XSU None, Some(994), "Sucre";
    XTS None, Some(963), "Codes specifically reserved for testing purposes";
    XUA None, Some(965), "ADB Unit of Account";
    XXX None, Some(999), "The codes assigned for transactions where no currency is involved";
    YDD None, Some(720), "Yemeni Dinar, withdrawn";
    YER Some(2), Some(886), "Yemeni Rial";
    YUD None, Some(890), "New Yugoslavian Dinar, withdrawn";
    YUM None, Some(891), "New Dinar, withdrawn";
    YUN None, Some(890), "Yugoslavian Dinar, withdrawn";
    ZAL None, Some(991), "Financial Rand, withdrawn";
    ZAR Some(2), Some(710), "Rand";
    ZMK Some(2), Some(894), "Zambian Kwacha, withdrawn";
    ZMW Some(2), Some(967), "Zambian Kwacha";
    ZRN None, Some(180), "New Zaire, withdrawn";
    ZRZ None, Some(180), "Zaire, withdrawn";
    ZWC None, Some(716), "Rhodesian Dollar, withdrawn";
    ZWD None, Some(716), "Zimbabwe Dollar, withdrawn";
    ZWG Some(2), Some(924), "Zimbabwe Gold";
    ZWL Some(2), Some(932), "Zimbabwe Dollar, withdrawn";
    ZWN None, Some(942), "Zimbabwe Dollar (new), withdrawn";
    ZWR None, Some(935), "Zimbabwe Dollar, withdrawn";
}
