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
        total-return-ind tot-return-index tot-return-ind 調整後 調整済 經調整 复权 復權 수정""",
    "unadjusted": """
        unadj unadjusted non-adjusted not-adjusted raw unbereinigt unbereinigter nicht-bereinigt non-ajusté
        non-ajustée no-ajustado sin-ajustar não-ajustado non-rettificato ojusterad ujusteret 不复权""",
    "close": """
        close closing schluss clôture clot fermeture cierre fechamento fecho fech chiusura slot sluiting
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
        indre-værdi 基準価額 株価 価格 价格 单位净值""",
    "value": """
        value values obs-value level rate exchange-rate spot index wert stand valeur taux taux-de-change valor
        tipo-de-cambio valore waarde värde værdi verdi arvo wartość hodnota érték valoare değer значение""",
    "range": """
        open opening high highest low lowest max min maximum minimum first eröffnung eröffn erster hoch
        höchst tief tiefst ouverture ouv premier haut bas apertura máximo mínimo máxima mínima abertura
        massimo minimo openings hoog hoogste laag laagste öppning öppna högst högsta lägst lägsta åbning
        åben høj højeste lav laveste åpning høy høyeste avaus ylin alin otwarcie otwarcia najwyższy
        najniższy maks maksimum maksymalny minimalny otevření otevírací nejvyšší nejnižší nyitó deschidere
        maxim minim açılış yüksek düşük άνοιγμα υψηλό χαμηλό открытие открытия откр макс мин максимум
        минимум odpiralni atidarymo atvēršanas פתיחה גבוה נמוך 始値 高値 安値 开盘 開盤 最高 最低 시가 고가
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
        change chg net diff return returns ret retx logret pct percent yield log ln veränderung änderung
        differenz rendite variation var rendement variación rendimiento rentabilidad retorno variação
        variazione rendimento verschil förändring avkastning ændring endring afkast muutos tuotto zmiana
        stopa-zwrotu změna változás hozam variație fark değişim getiri μεταβολή изм изменение доходность
        前日比 涨跌 漲跌 등락률 대비""",
    "amount": """
        volume vol volumes turnover quantity qty shares trades count number cap market-cap capitalization
        interest openint factor coefficient ratio amount supply spread tickvol outstanding shrout volumen
        umsatz stück stücke anzahl faktor capitaux quantité titres efectivo títulos volumi quantità
        controvalore negócios omzet aantal volym omsättning oms antal omsætning omsetning volum vaihto määrä
        wolumen obrót obroty liczba objem forgalom hacim hac όγκος объём оборот assets aum encours actif-net
        patrimonio fondsvermögen fondsvolumen 出来高 売買高 純資産 成交 거래량""",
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
        日付 年月日 日期 时间 날짜 일자""",
    "name": """
        ticker tic symbol permno permco gvkey isin cusip sedol ric secid wkn id code name instrument security
        asset company symbole nom libellé símbolo nombre nome titolo naam namn navn nazwa walor sembol тикер
        コード 代码""",
    "filler": """
        px of the per for and or at in day daily trade trading share stock unit exchange de du des la le plus del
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
