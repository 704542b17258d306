<!--
  Google's library reads plain objects with Newtonsoft.Json. These features of that would bring in the C# binder, data
  sets and XML documents, and with them a quarter more code to compile and ship.
-->
<linker>
  <assembly fullname="Newtonsoft.Json">
    <type fullname="Newtonsoft.Json.Serialization.DefaultContractResolver">
      <method signature="Newtonsoft.Json.Serialization.JsonDynamicContract CreateDynamicContract(System.Type)" body="remove" />
    </type>
    <type fullname="Newtonsoft.Json.Utilities.DynamicUtils/BinderWrapper">
      <method signature="System.Void Init()" body="remove" />
    </type>
    <type fullname="Newtonsoft.Json.Converters.DataSetConverter">
      <method signature="System.Boolean CanConvert(System.Type)" body="stub" value="false" />
      <method signature="System.Object ReadJson(Newtonsoft.Json.JsonReader,System.Type,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
      <method signature="System.Void WriteJson(Newtonsoft.Json.JsonWriter,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
    </type>
    <type fullname="Newtonsoft.Json.Converters.DataTableConverter">
      <method signature="System.Boolean CanConvert(System.Type)" body="stub" value="false" />
      <method signature="System.Object ReadJson(Newtonsoft.Json.JsonReader,System.Type,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
      <method signature="System.Void WriteJson(Newtonsoft.Json.JsonWriter,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
    </type>
    <type fullname="Newtonsoft.Json.Converters.XmlNodeConverter">
      <method signature="System.Boolean CanConvert(System.Type)" body="stub" value="false" />
      <method signature="System.Object ReadJson(Newtonsoft.Json.JsonReader,System.Type,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
      <method signature="System.Void WriteJson(Newtonsoft.Json.JsonWriter,System.Object,Newtonsoft.Json.JsonSerializer)" body="remove" />
    </type>
  </assembly>
</linker>
