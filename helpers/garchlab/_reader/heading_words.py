"""The words of column headings, by what they say about the column.

Case and accents do not matter. A hyphen joins the words of a phrase. Compounds such as "Schlusskurs" are
split when they are read, so only their parts are listed.
"""

WORDS = {
    "adjusted": """
        adj adjusted adjust ber bereinigt bereinigter berichtigt berichtigter korrigiert korrigierter ajus
        corrigé corrigée just angepasst angepasster adjustiert ajusté ajustée ajustado ajustada ajust
        aggiustato aggiustata rettificato rettificata rett aangepast aangepaste gecorrigeerd gecorrigeerde
        justerad justerat justeret justert oikaistu skorygowany skorygowana skorygowane upravená korrigált
        ajustat düzeltilmiş düz προσαρμοσμένο προσαρμοσμένη скорр скорректированная total-return-index
        total-return-ind tot-return-index tot-return-ind adjustment adjprcwd qfq hfq forward-adjusted
        backward-adjusted back-adjusted 調整後 調整済 修正後 經調整 调整后 复权 復權 複權 前复权 后复权 前復權
        後復權 前複權 後複權 向前复权 向后复权 還原 还原 수정""",
    "split_adjusted": "adjprcnd",
    "unadjusted": """
        unadj unadjusted non-adjusted not-adjusted raw unbereinigt unbereinigter nicht-bereinigt non-ajusté
        non-ajustée no-ajustado sin-ajustar não-ajustado non-rettificato ojusterad ujusteret bfq 不复权
        未复权 不復權 未復權 复权前 除权 未還原 調整前 调整前 修正前 未調整 未调整 수정전""",
    "close": """
        close closing cls prccd schluss clôture clot fermeture cierre fechamento fecho fech chiusura slot sluiting
        stängning stängn slut slutt luk lukke päätös zamknięcie zamknięcia závěr závěrečný závěrečná
        zavírací záver záverečná záró zárás închidere kapanış κλείσιμο κλεισίματος закрытие закрытия
        закриття затваряне zaključna zaključni uždarymo sulgemis tancament lokaverð dagslokaverð slēgšanas
        إغلاق الإغلاق נעילה סגירה ราคาปิด đóng-cửa penutupan 終値 收盘 收盤 收市 종가""",
    "last": """
        last latest settle settlement zuletzt letzter dernier último última últ laatste senaste senast sista
        seneste sidste siste viimeisin viim ostatnio ostatni poslední utolsó ultimul şimdi son τελευταία
        τελευταίο последняя послед zadnja zadnji paskutinė pēdējā viimane terakhir lần-cuối ล่าสุด""",
    "price": """
        price prices prc nav net-asset-value fixing kurs kurse preis rücknahmepreis anteilswert
        nettoinventarwert cours prix valeur-liquidative vl precio cotización valor-liquidativo preço cotação
        prezzo quotazione koers prijs pris kurssi hinta cena kurz ár árfolyam preț curs fiyat fiyatı τιμή
        цена курс ціна cijena tečaj kaina hind שער سعر giá harga valore-quota intrinsieke-waarde andelsvärde
        indre-værdi 주가 基準価額 株価 価格 价格 单位净值""",
    "value": """
        value values obs-value level rate exchange-rate spot index wert stand valeur taux taux-de-change valor
        tipo-de-cambio valore waarde värde værdi verdi arvo wartość hodnota érték valoare değer значение""",
    "open": """
        open opening opn prcod first eröffnung eröffn erster ouverture ouv premier apertura abertura openings
        öppning öppna åbning åben åpning avaus otwarcie otwarcia otevření otevírací nyitó deschidere açılış
        άνοιγμα открытие открытия откр odpiralni atidarymo atvēršanas פתיחה ราคาเปิด 始値 开盘 開盤 시가""",
    "high": """
        high highest hiprc askhi prchd max maximum hoch höchst haut máximo máxima massimo hoog hoogste högst
        högsta høj højeste høy høyeste ylin najwyższy maks maksimum maksymalny nejvyšší maxim yüksek υψηλό
        макс максимум גבוה ราคาสูงสุด 高値 最高 고가""",
    "low": """
        low lowest loprc bidlo prcld min minimum tief tiefst bas mínimo mínima laag laagste lägst lägsta lav
        laveste alin najniższy minimalny nejnižší minim düşük χαμηλό мин минимум נמוך ราคาต่ำสุด 安値 最低
        저가""",
    "quote": """
        prev previous prior pre yesterday yest lag lagged next bid ask offer mid buy sell average avg mean
        vwap wap strike target sale repurchase vortag vorheriger geld brief ausgabepreis durchschnitt veille
        précédent précédente préc achat vente moyen anterior ant previo compra venta venda medio média
        precedente prec denaro lettera vorige bied laat gemiddelde föregående köp sälj genomsnitt forrige
        køb kjøp salg gennemsnit edellinen osto myynti keski poprzedni poprzednie odniesienia kupno sprzedaż
        średni předchozí előző átlag önceki alış satış ortalama προηγούμενο пред предыдущая povprečni
        prosječna vidutinė vidējā 前日 前 昨 平均 전일""",
    "change": """
        change chg net diff return returns ret retx dretwd dretnd logret pct percent yield log ln veränderung änderung
        differenz rendite variation var rendement variación rendimiento rentabilidad retorno variação
        variazione rendimento verschil förändring avkastning ændring endring afkast muutos tuotto zmiana
        stopa-zwrotu změna változás hozam variație fark değişim getiri μεταβολή изм изменение доходность
        前日比 涨跌 漲跌 등락률 대비""",
    "volume": """
        volume vol volumes quantity qty tickvol dnshrtrd cshtrd volumen stück stücke quantité titres títulos
        volumi quantità volym volum wolumen objem hacim hac όγκος объём 出来高 売買高 成交量 成交股數 거래량""",
    "amount": """
        turnover shares trades count number cap market-cap capitalization interest openint factor coefficient
        ratio amount supply spread outstanding shrout cfacpr cfacshr ajexdi umsatz anzahl faktor capitaux
        efectivo controvalore negócios omzet aantal omsättning oms antal omsætning omsetning vaihto määrä
        obrót obroty liczba forgalom оборот assets aum encours actif-net patrimonio fondsvermögen
        fondsvolumen 純資産 成交 因子 系数 係数 係數 계수""",
    "split": "split splits",
    "payout": """
        dividend dividends div gains capital-gain capital-gains distribution distributions dividende
        dividenden dividendo dividendos dividendi ausschüttung utdelning dywidenda temettü 分配金""",
    # Beside a name, these say which index or fund it is. Alone, they mean what their words say.
    "variant": """
        total-return net-return gross-return price-return net-total-return gross-total-return large-cap mid-cap
        small-cap all-cap high-yield high-dividend low-volatility minimum-volatility""",
    "date": """
        date dates datetime time timestamp period unix epoch datum zeit handelstag jour séance heure fecha
        data hora ora dato tid päivä päivämäärä pvm czas dátum tarih ημερομηνία дата время tanggal
        trddt วันที่ 日付 年月日 日期 时间 날짜 일자""",
    "name": """
        ticker tic symbol permno permco gvkey isin cusip sedol ric secid wkn id code name instrument security
        asset company symbole nom libellé símbolo nombre nome titolo naam namn navn nazwa walor sembol тикер
        コード 代码""",
    "filler": """
        px dly of the per for and or at in day daily trade trading share stock unit exchange de du des la le plus del
        di da do en am tages akt dnia fin 价 價 値""",
}

# What stands in a cell in place of a price.
MISSING = frozenset(
    {"", ".", "..", "...", "-", "--", "---", "–", "—", ":", "?", "null", "none", "nil", "nan", "nat"}
    | {"na", "n/a", "n.a.", "<na>", "nd", "n/d", "n.d.", "k.a.", "missing", "holiday", "bank holiday"}
    | {"closed", "#n/a", "#n/a n/a", "#na", "#nv", "#n/d", "#n/b", "#saknas!", "no data"}
)

YEAR_MONTH_DAY = (
    {"year", "yyyy", "jahr", "annee", "ano", "anno", "jaar", "ar", "rok"},
    {"month", "mm", "monat", "mois", "mes", "mese", "maand", "manad", "miesiac"},
    {"day", "dd", "tag", "jour", "dia", "giorno", "dag", "dzien"},
)
CALENDAR_UNITS = frozenset({"week", "woche", "semaine", "semana", "dt"}).union(*YEAR_MONTH_DAY)

CURRENCY_HEADINGS = """
    currency ccy crncy curcdd curr cur währung whg devise monnaie divisa moneda moeda valuta valuutta waluta měna
    pénznem döviz birimi валюта 通貨 币种 货币 幣別 통화"""
